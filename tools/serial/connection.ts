// A serial link that keeps itself up: it greets a silent board, and opens a lost port again.
import { EventEmitter } from "node:events"
import { setTimeout as sleep } from "node:timers/promises"
import { InputError } from "../../support/input-error"
import { greeting, StreamDecoder, wrapFrame } from "./framing"
import { boardPorts, follow, listPorts, openPort, type Port, portAt, type PortListener } from "./port"

export type PortOpener = (listener: PortListener) => Promise<Port>

const POLL_MS = 100
/** A board announces itself twice a second. One that misses a turn may have been reset, and wait for a greeting. */
const GREET_AFTER_MS = 600
/** By then the board, for its part, has forgotten the host. */
const DOWN_AFTER_MS = 2000
/** A byte that reaches an ESP32-C3 within half a second of a reset leaves it deaf until the next one. */
const BOOT_HUSH_MS = 700

export class Connection extends EventEmitter<{
    frame: [frame: Uint8Array]
    line: [line: string]
    link: [isUp: boolean]
    /** Why the port does not open again. */
    trouble: [error: InputError]
}> {
    /** Whether frames are coming in. */
    isUp = false

    private port?: Port
    private heardAtMs = -Infinity
    private hushedUntilMs = 0
    private isClosed = false
    private keeping?: Promise<void>

    private constructor(
        /** For messages. */
        readonly name: string,
        private readonly opener: PortOpener,
        /** How long a board that has just reset must be left alone. */
        readonly hushMs: number,
    ) {
        super()
    }

    /** Throws an InputError if the port does not open this first time. */
    static async open(path: string, opener?: PortOpener): Promise<Connection> {
        const connection = opener ? new Connection(path, opener, 0) : await Connection.toPort(path)
        await connection.openPort()
        connection.keeping = connection.keepUp()
        return connection
    }

    private static async toPort(path: string): Promise<Connection> {
        const locate = await follow(path)
        const isPico = boardPorts([portAt(await listPorts(), path)], "rp2040").length > 0
        return new Connection(path, async listener => openPort(await locate(), listener), isPico ? 0 : BOOT_HUSH_MS)
    }

    /** While the link is down, the frame is lost. */
    send(frame: Uint8Array): void {
        this.write(wrapFrame(frame))
    }

    /** Asks the board to talk, without waiting for it to fall silent first. */
    greet(): void {
        this.write(greeting())
    }

    /** Drops what is sent for that long. */
    hush(): void {
        this.hushedUntilMs = performance.now() + this.hushMs
    }

    async close(): Promise<void> {
        this.isClosed = true
        this.removeAllListeners()
        await this.keeping
        await this.port?.close()
        this.port = undefined
    }

    private write(bytes: Uint8Array): void {
        if (performance.now() >= this.hushedUntilMs) this.port?.write(bytes)
    }

    private async openPort(): Promise<void> {
        const decoder = new StreamDecoder({
            onFrame: frame => {
                this.heardAtMs = performance.now()
                this.setUp(true)
                this.emit("frame", frame)
            },
            onLine: line => this.emit("line", line),
        })
        this.port = await this.opener({
            onData: bytes => decoder.push(bytes),
            onLost: () => {
                this.port = undefined
                this.heardAtMs = -Infinity
                this.setUp(false)
            },
        })
        // A port that has just appeared belongs to a board that has just reset.
        this.hush()
        this.greet()
    }

    private async keepUp(): Promise<void> {
        // Counted in polls, so that a host that was itself held up does not blame the board.
        let silentMs = 0
        while (!this.isClosed) {
            const heardAtMs = this.heardAtMs
            await sleep(POLL_MS)
            silentMs = heardAtMs === this.heardAtMs ? silentMs + POLL_MS : 0
            if (silentMs >= DOWN_AFTER_MS) this.setUp(false)
            if (silentMs >= GREET_AFTER_MS + this.hushMs || !this.isUp) this.greet()
            if (this.port || this.isClosed) continue
            try {
                await this.openPort()
            } catch (error) {
                if (!(error instanceof InputError)) throw error
                this.emit("trouble", error)
            }
        }
    }

    private setUp(isUp: boolean): void {
        if (isUp === this.isUp) return
        this.isUp = isUp
        this.emit("link", isUp)
    }
}
