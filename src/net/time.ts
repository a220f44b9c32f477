// The time of day, from the `Date` header that any web server sends, Home Assistant's too. MQTT carries no time, and
// the runtime has no UDP for NTP. The request takes the one socket from MQTT, so it is made about once a day.
import * as ds from "@devicescript/core"
import type { ClockSource } from "../clock/clock"
import { demand } from "../kernel/errors"
import { sleep, Wait } from "../kernel/wait"
import { report } from "../parts/report"
import { theBroker } from "./broker"
import { parseDateHeader } from "./http-date"
import { borrowSocket, returnSocket } from "./mqtt/connection"
import { openSocket, writeSocket } from "./mqtt/socket"
import { networkStatus } from "./status"
import { startNetwork } from "./tree"

export interface NetworkTimeOptions {
    /** A web server whose clock is right. Default: the broker's host. */
    host?: string
    /** Default 8123, which is Home Assistant's. */
    port?: number
    /** For a server that speaks only HTTPS. */
    tls?: boolean
}

const HOME_ASSISTANT_PORT = 8123
/** Under the 10 s that the clock gives its sources. */
const ANSWER_MS = 7000
/** Lets the broker hang up, which would else be taken for the end of this connection. */
const HANDOVER_MS = 500
const DAY_MS = 24 * 3_600_000
/** A board's crystal drifts by a few seconds in this time. After it, the clock is left to call a person. */
const TRUSTED_MS = 3 * DAY_MS
const FIRST_RETRY_MS = 15_000
const LONGEST_RETRY_MS = 3_600_000
/** Of an answer. Its headers come first. */
const MOST_BYTES = 1024

/** @devsWhenUsed */
class NetworkTime implements ClockSource {
    /** When the board's own count of milliseconds was 0. */
    private originSeconds: number
    private trustedUntilMs: number
    private dueMs: number
    private retryMs: number

    constructor(private readonly options: NetworkTimeOptions) {
        this.trustedUntilMs = this.dueMs = 0
        this.retryMs = FIRST_RETRY_MS
    }

    async read(): Promise<number | undefined> {
        const host = this.options.host ?? theBroker()?.host
        if (host && ds.millis() >= this.dueMs) await this.refresh(host)
        return ds.millis() < this.trustedUntilMs ? this.originSeconds + ds.millis() / 1000 : undefined
    }

    private async refresh(host: string): Promise<void> {
        const port = this.options.port ?? HOME_ASSISTANT_PORT
        this.dueMs = ds.millis() + ANSWER_MS + this.retryMs
        // Only a try that interrupts MQTT need become rare.
        if (networkStatus().isOnline) this.retryMs = Math.min(2 * this.retryMs, LONGEST_RETRY_MS)
        if (!borrowSocket(HANDOVER_MS + ANSWER_MS)) return
        await sleep(HANDOVER_MS)
        const seconds = await askForDate(host, port, this.options.tls)
        returnSocket()
        if (seconds === undefined) return report("network", "denied", `no time from ${host}:${port}`)
        this.originSeconds = seconds - ds.millis() / 1000
        this.trustedUntilMs = ds.millis() + TRUSTED_MS
        this.dueMs = ds.millis() + DAY_MS
        this.retryMs = FIRST_RETRY_MS
    }
}

/** Any answer will do, a refusal too, so the request needs no login. */
async function askForDate(host: string, port: number, tls: boolean): Promise<number | undefined> {
    const answer = new Wait<number>()
    let heard = ""
    try {
        openSocket(host, port, tls, (event, data) => {
            if (event === "open")
                writeSocket(Buffer.from(`HEAD / HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\n\r\n`))
            else if (event !== "data") answer.send(undefined)
            else if (heard.length < MOST_BYTES) {
                heard += (data as Buffer).slice(0, MOST_BYTES).toString()
                const seconds = parseDateHeader(heard)
                if (seconds !== undefined) answer.send(seconds)
            }
        })
    } catch {
        return undefined
    }
    return (await answer.until(ANSWER_MS)) as number | undefined
}

/** @manifest */
function checkOptions(options: NetworkTimeOptions): void {
    const host = options.host ?? "broker"
    const port = options.port ?? HOME_ASSISTANT_PORT
    const isBare = host.length > 0 && !["/", ":", " "].some(sign => host.includes(sign))
    demand(isBare, "networkTime", "host must be a bare name or address; give port and tls beside it")
    demand(port >= 1 && port <= 65535 && port === Math.floor(port), "networkTime", "port must be from 1 to 65535")
}

/** A source for `clock.wire`. It starts the network too. */
export function networkTime(options?: NetworkTimeOptions): ClockSource {
    checkOptions(options ?? {})
    startNetwork()
    return new NetworkTime(options ?? {})
}
