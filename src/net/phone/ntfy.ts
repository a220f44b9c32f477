// Alerts as notifications of the ntfy app, and the scheduled message that tells of the board's silence.
import * as ds from "@devicescript/core"
import { Child, workerChild } from "../../otp/child"
import { report } from "../../parts/report"
import { readText } from "../settings"
import { boardId, topicLevel } from "../text"
import { useTimeServer } from "../time"
import { Address, postRequest } from "./address"
import { Caller, outage } from "./caller"
import { Message, rankOf } from "./news"

const DEFAULT_SILENCE_SECONDS = 1800
/** By a message's rank: no sound, a long buzz, and the one that may break through "do not disturb". */
const PRIORITIES = [2, 4, 5]
/** For an alert that is over by the time it is told. */
const DEFAULT_PRIORITY = 3
/** A message that is younger does not give its age. */
const FRESH_MS = 10_000

function spanText(spanMs: number): string {
    if (spanMs < 120_000) return `${Math.round(spanMs / 1000)} s`
    return spanMs < 7_200_000 ? `${Math.round(spanMs / 60_000)} min` : `${Math.round(spanMs / 3_600_000)} h`
}

function bodyOf(message: Message): string {
    const { event, text, isOver } = message
    const ageMs = ds.millis() - message.atMs
    const age = ageMs < FRESH_MS ? "" : ` (${spanText(ageMs)} ago)`
    if (event === "cleared") return `Over${age}: ${text}`
    return `${text}${age}${isOver ? "\nIt is over now." : rankOf(message) === 2 ? "\nGo and check it now." : ""}`
}

/** @devsWhenUsed */
class Ntfy extends Caller {
    /** 0 if silence is not to be told. */
    private silenceMs: number
    /** When the scheduled message was last put off; undefined until it has been in this run. */
    private heardMs: number

    protected override async prepare(address: Address): Promise<void> {
        this.silenceMs = 1000 * parseInt((await readText("NTFY_SILENCE")) || `${DEFAULT_SILENCE_SECONDS}`)
        useTimeServer(address)
    }

    protected override requestFor(message: Message): string {
        const priority = PRIORITIES[rankOf(message)]
        const query = `priority=${message.isOver ? Math.min(priority, DEFAULT_PRIORITY) : priority}`
        return this.request(message.name, query, bodyOf(message))
    }

    /** Puts the scheduled message off, with a third of its time to spare for a restart, an update or a bad spell of Wi-Fi. */
    protected override async whenIdle(): Promise<void> {
        const { silenceMs, heardMs, restarts } = this
        const spareMs = silenceMs / 3
        if (!silenceMs) return
        if (heardMs !== undefined && ds.millis() < heardMs + silenceMs - spareMs) return
        // A board that restarts every minute would spend the day's allowance on this alone.
        if (heardMs === undefined && outage() && restarts.isHushed() && restarts.runMs() < 0.8 * spareMs) return

        const text = `nothing has been heard from the board for ${spanText(silenceMs)}; check its power and its Wi-Fi`
        const query = `priority=5&delay=${silenceMs / 1000}s&sequence-id=weensy-${boardId()}`
        const answer = await this.deliver(this.request("silent", query, text))
        if (!answer) return
        // The run before may have left only the time to spare.
        const wasMissed = heardMs === undefined ? restarts.runMs() > spareMs : ds.millis() - heardMs > silenceMs
        if (wasMissed && (heardMs !== undefined || (!outage() && restarts.hasEverCalled())))
            this.noteReturn(`${spanText(heardMs === undefined ? restarts.runMs() : ds.millis() - heardMs)} offline`)
        this.heardMs = ds.millis()
        if (answer.includes('"event":"message"') && !answer.includes('"sequence_id"')) {
            this.silenceMs = 0
            report("network", "denied", "this ntfy server is too old to put a message off, so silence is not told")
        }
        await restarts.noteCall()
    }

    /** The title is escaped, and in the query, where the server reads nothing into it. */
    private request(subject: string, query: string, body: string): string {
        const title = topicLevel(`${this.deviceName}: ${subject}`.slice(0, 100), "%")
        return postRequest(this.address, `?title=${title}&${query}`, "text/plain; charset=utf-8", body)
    }
}

export function ntfyService(): Child {
    return workerChild("ntfy", new Ntfy("ntfy", "NTFY"))
}
