// One call from a board's runtime, after it has proved its key. Each message is a command's byte and its data.
import { EventEmitter } from "node:events"
import type { Writable } from "node:stream"
import type { WebSocket } from "ws"
import { MANAGER, RESET, SERVICES } from "../serial/board"
import { BROADCAST_SERVICE, encodeFrame, encodePackets, FLAGS, SET_REGISTER } from "../serial/frame"
import type { Cipher } from "./cipher"

const COMMANDS = {
    setStreaming: 0x90,
    pingServer: 0x92,
    getHash: 0x93,
    deployStart: 0x94,
    deployWrite: 0x95,
    deployFinish: 0x96,
    jacdacFrame: 0x99,
    log: 0x9a,
    error: 0xff,
}
const STREAMS = { none: 0, log: 2 }
/** The runtime takes multiples of 32 bytes, in messages of at most 270. */
const CHUNK_BYTES = 256
/** Erasing the flash for a program takes seconds. */
const ANSWER_MS = 20_000
/** The runtime stops its stream after 16 s, and hangs up after 32 s of silence. */
const RENEW_MS = 1000

/** The board may call again. */
export class CallEnded extends Error {}

export class Call {
    private readonly events = new EventEmitter<{ answer: [message: Buffer]; line: [line: string]; end: [] }>()
    private partialLine = ""

    constructor(
        private readonly socket: WebSocket,
        /** What lies beneath the socket. */
        private readonly wire: Writable,
        private readonly cipher: Cipher,
    ) {
        socket.on("message", (sealed: Buffer) => this.receive(sealed)).on("close", () => this.events.emit("end"))
    }

    isOpen(): boolean {
        return this.socket.readyState === this.socket.OPEN
    }

    hangUp(): void {
        this.socket.terminate()
    }

    /** Undefined if the board has no program. */
    async programHash(): Promise<string | undefined> {
        const hash = await this.ask(COMMANDS.getHash)
        return hash.some(byte => byte !== 0) ? hash.toString("hex") : undefined
    }

    /**
     * Erases the board's program and resets it. A stopped program leaves its pins driven, so the reset is sent first,
     * and both in one piece: the runtime erases at once, and resets at its next pass. It does not wait.
     */
    eraseAndReset(device: Uint8Array): void {
        this.wire.cork()
        this.reset(device)
        this.send(COMMANDS.deployStart, new Uint8Array(4))
        this.wire.uncork()
    }

    /** Stops and overwrites the board's program. The new one starts only after a reset. */
    async sendProgram(bytecode: Uint8Array, onProgress: (share: number) => void): Promise<void> {
        const erased = this.ask(COMMANDS.deployStart, new Uint8Array(Uint32Array.of(bytecode.length).buffer))
        // Or within 8 s the runtime would try to start, read the hardware settings of the program that is gone, and hang.
        this.commandClass(SERVICES.manager, SET_REGISTER | MANAGER.autostart, Uint8Array.of(0))
        await erased
        for (let start = 0; start < bytecode.length; start += CHUNK_BYTES) {
            await this.ask(COMMANDS.deployWrite, bytecode.subarray(start, start + CHUNK_BYTES))
            onProgress(Math.min(1, (start + CHUNK_BYTES) / bytecode.length))
        }
        this.send(COMMANDS.deployFinish)
    }

    reset(device: Uint8Array): void {
        this.send(COMMANDS.jacdacFrame, encodePackets(device, FLAGS.command, [RESET]))
    }

    /** Sends a Jacdac command to a service that is known only by its class. */
    commandClass(serviceClass: number, command: number, data?: Uint8Array): void {
        const device = new Uint8Array(Uint32Array.of(serviceClass, 0).buffer)
        const flags = FLAGS.command | FLAGS.broadcast
        this.send(COMMANDS.jacdacFrame, encodeFrame(device, flags, BROADCAST_SERVICE, command, data))
    }

    /** Hands over the runtime's log, from as far back as the board has it, until `onLine` gives true or the time is over. */
    async readLog(limitMs: number, onLine: (line: string) => boolean): Promise<void> {
        const renewal = setInterval(() => this.stream(STREAMS.log), RENEW_MS)
        this.stream(STREAMS.log)
        try {
            await this.until(limitMs, done => this.events.on("line", line => onLine(line) && done(true)))
        } finally {
            clearInterval(renewal)
            this.stream(STREAMS.none)
        }
    }

    private stream(streams: number): void {
        this.send(COMMANDS.setStreaming, Uint8Array.of(streams, 0))
    }

    private async ask(command: number, data?: Uint8Array): Promise<Buffer> {
        this.send(command, data)
        const answer = await this.until<Buffer>(ANSWER_MS, done =>
            this.events.on("answer", message => [command, COMMANDS.error].includes(message[0]) && done(message)),
        )
        if (answer?.[0] === command) return answer.subarray(1)
        this.hangUp()
        throw new CallEnded(answer ? "the board refused the firmware" : "the board stopped answering")
    }

    /** What `listen` finds, or undefined after the time. Throws CallEnded. There is one wait at a time. */
    private async until<T>(limitMs: number, listen: (done: (found: T) => void) => void): Promise<T | undefined> {
        let timer: NodeJS.Timeout | undefined
        try {
            return await new Promise<T | undefined>((resolve, reject) => {
                const lose = (): void => reject(new CallEnded("the connection was lost"))
                if (!this.isOpen()) return lose()
                timer = setTimeout(resolve, limitMs, undefined)
                this.events.on("end", lose)
                listen(resolve)
            })
        } finally {
            clearTimeout(timer)
            this.events.removeAllListeners()
        }
    }

    private send(command: number, data: Uint8Array = new Uint8Array()): void {
        if (this.isOpen()) this.socket.send(this.cipher.seal(Buffer.concat([Uint8Array.of(command), data])))
    }

    private receive(sealed: Buffer): void {
        const message = this.cipher.open(sealed)
        if (!message) this.hangUp()
        else if (message[0] === COMMANDS.pingServer) this.send(COMMANDS.pingServer)
        else if (message[0] === COMMANDS.log) this.takeLog(message.subarray(1))
        else this.events.emit("answer", message)
    }

    private takeLog(bytes: Buffer): void {
        // As Latin-1 until a line is whole, since a message may end within a letter.
        const lines = (this.partialLine + bytes.toString("latin1")).split("\n")
        this.partialLine = lines.pop()!
        for (const line of lines) this.events.emit("line", Buffer.from(line, "latin1").toString())
    }
}
