// The way from a simulated board to an ntfy server. The address and the token are put into each request here, so they
// are never in the bytecode or the flash.
import type { Endpoint } from "../../tools/project/phone"
import { request } from "../../tools/project/test-message"
import type { VmSocket } from "../targets/vm/vm"
import { type Board, BrokerSocket } from "./socket"

const STAND_IN_HOST = "ntfy"
const STAND_IN_PATH = "/topic"
/** What the firmware takes for its address. */
export const STAND_IN_URL = `http://${STAND_IN_HOST}${STAND_IN_PATH}`

/** Leads to the ntfy server, and to `others` for any other address. */
export class NtfySocket implements VmSocket {
    /** Of the scheduled message that tells of silence, once the board has sent one. */
    private sequenceId?: string
    private readonly server: VmSocket
    private present?: VmSocket

    constructor(
        private readonly board: Board,
        private readonly ntfy: Endpoint,
        private readonly others?: VmSocket,
    ) {
        const { hostname, port, protocol } = ntfy.url
        const tls = protocol === "https:"
        this.server = new BrokerSocket(board, { host: hostname, port: Number(port || (tls ? 443 : 80)), tls })
    }

    open(host: string, port: number, tls: boolean): void {
        this.close()
        this.present = host === STAND_IN_HOST ? this.server : this.others
        if (this.present) this.present.open(host, port, tls)
        else this.board.socketEvent("error")
    }

    write(data: Uint8Array): void {
        this.present?.write(this.present === this.server ? this.addressed(data) : data)
    }

    close(): void {
        this.present?.close()
        this.present = undefined
    }

    hasScheduled(): boolean {
        return this.sequenceId !== undefined
    }

    /** A simulator that ends has not lost its power. */
    async cancelSilence(): Promise<void> {
        const { sequenceId, ntfy } = this
        this.sequenceId = undefined
        if (sequenceId) await request({ ...ntfy, url: new URL(`${ntfy.url.href}/${sequenceId}`) }, "DELETE")
    }

    private addressed(data: Uint8Array): Uint8Array {
        const { url, token } = this.ntfy
        const text = Buffer.from(data).toString("latin1")
        this.sequenceId = /^\S+ \S*&sequence-id=([\w-]+)/.exec(text)?.[1] ?? this.sequenceId
        const login = token && text.startsWith("POST") ? `\r\nAuthorization: Bearer ${token}` : ""
        const changed = text
            .replace(new RegExp(`^POST ${STAND_IN_PATH}`), () => `POST ${url.pathname}`)
            .replace(`\r\nHost: ${STAND_IN_HOST}`, () => `\r\nHost: ${url.host}${login}`)
        return Buffer.from(changed, "latin1")
    }
}
