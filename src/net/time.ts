// The time of day, from the `Date` header that any web server sends, Home Assistant's too. MQTT carries no time, and
// the runtime has no UDP for NTP. The request takes the one socket from MQTT, so it is made about once a day.
import * as ds from "@devicescript/core"
import type { ClockSource } from "../clock/clock"
import { demand } from "../kernel/errors"
import { report } from "../parts/report"
import { theBroker } from "./broker"
import { exchange, isSocketFree, Server } from "./http"
import { parseDateHeader } from "./http-date"
import { networkStatus } from "./status"
import { startNetwork } from "./tree"

/** Which web server is asked for the time. */
export interface NetworkTimeOptions {
    /** A web server whose clock is right. Default: the broker's host, or else the ntfy server. */
    host?: string
    /** Default 8123, which is Home Assistant's. */
    port?: number
    /** For a server that speaks only HTTPS. */
    tls?: boolean
}

const HOME_ASSISTANT_PORT = 8123
/** Under the 10 s that the clock gives its sources. */
const ANSWER_MS = 7000
const DAY_MS = 24 * 3_600_000
/** A board's crystal drifts by a few seconds in this time. After it, the clock is left to call a person. */
const TRUSTED_MS = 3 * DAY_MS
const FIRST_RETRY_MS = 15_000
const LONGEST_RETRY_MS = 3_600_000

let ntfyServer: Server

export function useTimeServer(server: Server): void {
    ntfyServer = server
}

/** @devsWhenUsed */
class NetworkTime implements ClockSource {
    /** When the board's own count of milliseconds was 0. */
    private originSeconds: number
    private trustedUntilMs: number
    private dueMs: number
    private retryMs: number
    /** Where there are both, the broker's host and the ntfy server take turns until one tells the time. */
    private isNtfysTurn: boolean

    constructor(private readonly options: NetworkTimeOptions) {
        this.trustedUntilMs = this.dueMs = 0
        this.retryMs = FIRST_RETRY_MS
    }

    async read(): Promise<number | undefined> {
        const server = this.server()
        if (server.host && ds.millis() >= this.dueMs && isSocketFree()) await this.refresh(server)
        return ds.millis() < this.trustedUntilMs ? this.originSeconds + ds.millis() / 1000 : undefined
    }

    private server(): Server {
        const { host, port, tls } = this.options
        if (ntfyServer && !host && (this.isNtfysTurn || !theBroker())) return ntfyServer
        return { host: host ?? theBroker()?.host, port: port ?? HOME_ASSISTANT_PORT, tls }
    }

    private async refresh(server: Server): Promise<void> {
        this.dueMs = ds.millis() + ANSWER_MS + this.retryMs
        // Only a try that interrupts MQTT need become rare.
        if (networkStatus().isOnline) this.retryMs = Math.min(2 * this.retryMs, LONGEST_RETRY_MS)
        // Any answer will do, a refusal too, so the request needs no login.
        const request = `HEAD / HTTP/1.1\r\nHost: ${server.host}\r\nConnection: close\r\n\r\n`
        const seconds = parseDateHeader(await exchange(server, request, ANSWER_MS, 0))
        if (seconds === undefined) {
            if (ntfyServer) this.isNtfysTurn = !this.isNtfysTurn
            return report("network", "denied", `no time from ${server.host}:${server.port}`)
        }
        this.originSeconds = seconds - ds.millis() / 1000
        this.trustedUntilMs = ds.millis() + TRUSTED_MS
        this.dueMs = ds.millis() + DAY_MS
        this.retryMs = FIRST_RETRY_MS
    }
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
