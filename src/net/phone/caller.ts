// The actor that takes the news to one service, and tries again until that has it.
import * as ds from "@devicescript/core"
import { CLOCK_WRAP, lastRestartReason, REQUESTED } from "../../firmware/history"
import { Process } from "../../kernel/process"
import { clearAlert, listenToAlerts, raiseAlert } from "../../parts/alerts"
import { report } from "../../parts/report"
import { exchange, isSocketFree } from "../http"
import { checkServices, hasMqtt } from "../services"
import { defaultDeviceName, readText } from "../settings"
import { Address, readAddress, statusOf } from "./address"
import { Message, News } from "./news"
import { Restarts } from "./restarts"

const TICK_MS = 2000
/** A TLS handshake takes a microcontroller seconds. */
const PATIENCE_MS = 15_000
/** For a second try. A slow server has the message though its answer is late, and each try would ring again. */
const GRACE_MS = 30_000
const FIRST_RETRY_MS = 5000
const LONGEST_RETRY_MS = 4 * 60_000
/** After a refusal, which trying again does not mend, and may get the address banned. */
const FIRST_REFUSED_MS = 30_000
const LONGEST_REFUSED_MS = 30 * 60_000
const LONGEST_TEXT = 400
const TOO_MANY_REQUESTS = 429

let callers: Caller[]

function addCaller(caller: Caller): void {
    if (!callers) callers = []
    callers.push(caller)
    listenToAlerts({
        onRaised: (alert, urgency) => {
            // Its own trouble cannot reach a person this way.
            for (const each of callers) if (alert.name !== each.name) each.news.noteRaised(alert, urgency)
        },
        onCleared: alert => {
            for (const each of callers) each.news.noteCleared(alert)
        },
    })
}

/** Undefined after a restart that was asked for, or planned. */
export function outage(): string | undefined {
    const why = lastRestartReason()
    if (!why || why === REQUESTED || why === CLOCK_WRAP) return undefined
    return why === "power" ? "a power cut" : `a restart (${why})`
}

/** @devsWhenUsed */
export class Caller extends Process {
    readonly news: News
    protected readonly restarts: Restarts
    protected address: Address
    protected deviceName: string
    private retryAtMs: number
    /** 0 while all is well. */
    private retryMs: number

    /** `prefix` is that of its settings. */
    constructor(
        readonly name: string,
        private readonly prefix: string,
    ) {
        super()
        this.restarts = new Restarts(name)
        this.news = new News(this.restarts)
        this.retryAtMs = this.retryMs = 0
        addCaller(this)
    }

    /** Reads what else it needs, before the first request. */
    protected prepare?(address: Address): Promise<void>
    /** The whole request that tells it. */
    protected requestFor?(message: Message): string
    /** Has the socket when there is no news. */
    protected whenIdle?(): Promise<void>

    override async init(): Promise<void> {
        if (!this.address) await this.load()
        if (this.address) this.postAfter(0, undefined, TICK_MS)
        else raiseAlert(this.name, `the board has no ${this.prefix}_URL, so it calls nobody; flash it by cable`)
    }

    private async load(): Promise<void> {
        if (!hasMqtt()) await checkServices()
        this.deviceName = (await readText("DEVICE_NAME")) || defaultDeviceName()
        if (outage() && this.restarts.hasEverCalled()) this.noteReturn(outage())
        const address = await readAddress(this.prefix)
        if (this.prepare) await this.prepare(address)
        this.address = address
    }

    protected noteReturn(after: string): void {
        this.news.back = { event: "back", name: "back", text: `the board is back after ${after}`, atMs: ds.millis() }
    }

    override async handle(): Promise<void> {
        this.restarts.forgetIfCalm()
        if (ds.millis() < this.retryAtMs || !isSocketFree()) return
        const message = this.news.next()
        if (message) await this.tell(message)
        else if (this.whenIdle) await this.whenIdle()
    }

    private async tell(message: Message): Promise<void> {
        const alert = message.story?.alert
        message.text = message.text.slice(0, LONGEST_TEXT)
        if (!(await this.deliver(this.requestFor(message)))) return
        this.news.noteTold(message, alert)
        await this.restarts.noteCall()
    }

    /** Gives the answer, or undefined if the request must be made again. */
    protected async deliver(request: string): Promise<string | undefined> {
        const answer = await exchange(this.address, request, PATIENCE_MS, this.retryMs && GRACE_MS)
        const status = statusOf(answer)
        const isTaken = status >= 200 && status < 300
        if (isTaken && this.retryMs) report("network", "online", `${this.name} takes messages again`)
        if (isTaken) clearAlert(this.name)
        else this.complain(status)
        // A request that is itself refused would else hold up all others for ever.
        if (isTaken || status === 400 || status === 413 || status === 422) {
            this.retryMs = 0
            return answer
        }
        const isRefused = status >= 300 && status < 500
        const retryMs = Math.max(2 * this.retryMs, isRefused ? FIRST_REFUSED_MS : FIRST_RETRY_MS)
        this.retryMs = Math.min(retryMs, isRefused ? LONGEST_REFUSED_MS : LONGEST_RETRY_MS)
        this.retryAtMs = ds.millis() + this.retryMs
        return undefined
    }

    /** Never in the server's words, which may quote the address. */
    private complain(status: number): void {
        const { name, prefix } = this
        if (status === TOO_MANY_REQUESTS) return report("network", "denied", `${name} has had too many messages (429)`)
        if (status < 300 || status >= 500)
            return report("network", "offline", status ? `${name} fails (${status})` : `${name} does not answer`)
        const wrong =
            status === 401 ? `${prefix}_TOKEN` : status === 403 ? `${prefix}_TOKEN and ${prefix}_URL` : `${prefix}_URL`
        const text = `${name} refuses the board's messages (${status}); check ${wrong}, and flash again`
        report("network", "denied", text)
        // An alert too, which a monitor shows however late it is plugged in.
        raiseAlert(name, text)
    }
}
