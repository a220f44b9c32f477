import { seededRandom } from "../../../support/random"
import { instantiateVm, type VmModule } from "../../../tools/compile/internals"
import { HEAP_BYTES, Inspector } from "./inspector"
import { needsPager, Pager } from "./pager"

/** The VM's one TCP socket. Without one, the board has no network. */
export interface VmSocket {
    open(host: string, port: number, tls: boolean): void
    write(data: Uint8Array): void
    close(): void
}

export interface VmOptions {
    bytecode: Uint8Array
    /** The flash of an earlier instance with the same program, to boot from as after a power cut. */
    flash?: Uint8Array
    /** How long the board has been powered when the program starts. */
    uptimeMs?: number
    /** Seeds the random numbers and the device's identity. */
    seed?: number
    /** Virtual time that each read of the clock costs. It cannot be 0, or a busy program would never let time pass. */
    clockReadMs?: number
    /** In place of the usual 64 KB. */
    heapBytes?: number
    socket?: VmSocket
    /** A line of the runtime's log; the program's `console.log` lines start with "> ". */
    onLog?(line: string): void
    /** A Jacdac frame from the board. The bytes are valid only during the call. */
    onFrame?(frame: Uint8Array): void
    /** The program starts, at first or again. */
    onBoot?(): void
    /** The VM ends the program; code 0 is `ds.restart()`. */
    onPanic?(code: number): void
    onFlashWrite?(): void
    /** A synchronous call from the program: sees each buffer given to `fillRandom()`, and answers in place with true. */
    onHostCall?(bytes: Uint8Array): boolean
}

export const FLASH_BYTES = 256 * 1024

/** The runtime forgets a Jacdac device, itself too, that has been silent for 2 s. */
const LONGEST_IDLE_MS = 1500
/** The runtime's microsecond timers are 32 bits wide, so a longer jump would run them backwards. */
const LONGEST_JUMP_MS = 15 * 60_000
const SHORTEST_IDLE_MS = 0.05
const IDLE_WITHOUT_PROGRAM_MS = 50
const CLOCK_WRAP_MS = 2 ** 32
const SOCKET_EVENTS = { open: 1, close: 2, error: 3, data: 4 }

class Reset extends Error {}

/** One powered life of a board: the real DeviceScript VM on a virtual clock. */
export class Vm {
    /** Virtual milliseconds since power-on. A life is at most 50 days, where a double still holds a nanosecond. */
    nowMs = 0
    /** Set by `ds.reboot()`, which ends the instance: go on with a new one on `flash()`. */
    hasReset = false
    readonly inspector: Inspector

    private readonly module: VmModule
    private readonly pager?: Pager
    private readonly frameBuffer: number
    private readonly inbox: (() => void)[] = []
    private flashAddress = 0
    private isProgramRunning = false
    private wakeAtMs = 0

    constructor(private readonly options: VmOptions) {
        const random = seededRandom(options.seed ?? 1)
        const clockReadMs = options.clockReadMs ?? 0.001
        const { socket } = options
        const bytes = (start: number, size: number): Uint8Array => this.module.HEAPU8.subarray(start, start + size)
        const text = (start: number): string => {
            const memory = this.module.HEAPU8
            return Buffer.from(memory.buffer).toString("utf8", start, memory.indexOf(0, start))
        }
        this.module = instantiateVm(
            {
                // The runtime takes a time of 0 for "not yet read".
                em_time_now: () => 1000 + (this.nowMs += clockReadMs),
                em_jd_crypto_get_random: (start, size) => {
                    if (this.pager?.onHostCall() || options.onHostCall?.(bytes(start, size))) return
                    bytes(start, size).forEach((_, index, target) => (target[index] = random() * 256))
                },
                em_send_frame: start => options.onFrame?.(bytes(start, 12 + this.module.HEAPU8[start + 2])),
                em_send_large_frame: () => {},
                em_print_dmesg: start => this.log(text(start)),
                em_flash_load: start => {
                    this.flashAddress = start
                    if (options.flash) bytes(start, FLASH_BYTES).set(options.flash)
                },
                em_flash_save: () => {
                    if (this.isProgramRunning) options.onFlashWrite?.()
                },
                _devs_panic_handler: code => {
                    this.isProgramRunning = false
                    options.onPanic?.(code)
                },
                exit: () => {
                    throw new Reset()
                },
                _jd_tcpsock_is_available: () => (socket ? 1 : 0),
                _jd_tcpsock_new: (host, port) => (socket ? (socket.open(text(host), Math.abs(port), port < 0), 0) : -1),
                _jd_tcpsock_write: (start, size) => (socket ? (socket.write(bytes(start, size).slice()), 0) : -1),
                _jd_tcpsock_close: () => (socket?.close(), 0),
            },
            { flashSize: FLASH_BYTES },
        )
        this.inspector = new Inspector(this.module)
        if (needsPager(options.bytecode)) this.pager = new Pager(options.bytecode, this.module, this.inspector)
        this.frameBuffer = this.module._malloc(256)
        this.module._jd_em_set_device_id_2x_i32(random() * 2 ** 31, random() * 2 ** 31)
        this.module._jd_em_init()
        this.idleThrough(options.uptimeMs ?? 0)
        this.deploy()
    }

    /** Runs until the virtual clock reads `untilMs`, or the board resets, or `shouldStop` says so after a pass. */
    runUntil(untilMs: number, shouldStop?: () => boolean): void {
        while (!this.hasReset && this.nextPassMs() <= untilMs) {
            this.pass()
            if (shouldStop?.()) return
        }
        if (!this.hasReset) this.nowMs = Math.max(this.nowMs, untilMs)
    }

    /** When the runtime next has something to do. */
    nextPassMs(): number {
        return this.inbox.length > 0 ? this.nowMs : Math.max(this.nowMs, this.wakeAtMs)
    }

    /** Moves the clock to `nextPassMs` and runs one pass of the runtime's own loop. */
    pass(): void {
        this.nowMs = this.nextPassMs()
        try {
            // The runtime's receive queue is small, so each pass gets one frame.
            this.inbox.shift()?.()
            this.module._jd_em_process()
        } catch (error) {
            if (!(error instanceof Reset)) throw error
            this.hasReset = true
            return
        }
        this.wakeAtMs = this.nowMs + this.idleMs()
    }

    /** Hands the board a Jacdac frame at its next pass. Safe to call from `onFrame`. */
    receiveFrame(frame: Uint8Array): void {
        this.inbox.push(() => {
            this.module.HEAPU8.set(frame, this.frameBuffer)
            this.module._jd_em_frame_received(this.frameBuffer)
        })
    }

    /**
     * Tells the board what happened to its socket, at its next pass. An error's data is its message.
     * `take` is asked at that pass, and may still withdraw the event.
     */
    socketEvent(event: keyof typeof SOCKET_EVENTS, data: Uint8Array = new Uint8Array(), take?: () => boolean): void {
        this.inbox.push(() => {
            if (take && !take()) return
            const start = this.module._malloc(data.length + 1)
            this.module.HEAPU8.set(data, start)
            this.module.HEAPU8[start + data.length] = 0
            this.module._jd_em_tcpsock_on_event(SOCKET_EVENTS[event], start, data.length)
            this.module._free(start)
        })
    }

    /** The place in the program's image of a program counter from an error that has just been thrown. */
    imageCounter(counter: number): number {
        return this.pager?.imageCounter(counter) ?? counter
    }

    /** A copy of the flash as it is now: the program and the stored settings. */
    flash(): Uint8Array {
        return this.module.HEAPU8.slice(this.flashAddress, this.flashAddress + FLASH_BYTES)
    }

    /** The runtime asks to be polled all the time; skipping to the next fiber's wake time is what makes runs fast. */
    private idleMs(): number {
        if (!this.isProgramRunning) return IDLE_WITHOUT_PROGRAM_MS
        const untilWake = this.inspector.nextWakeMs() - (this.nowMs % CLOCK_WRAP_MS)
        return Math.min(LONGEST_IDLE_MS, Math.max(untilWake, SHORTEST_IDLE_MS))
    }

    /** Also gets past uptime 0, at which a new fiber would never wake. */
    private idleThrough(uptimeMs: number): void {
        if (this.options.flash && uptimeMs > 0) throw new Error("a board that boots from its flash has no uptime")
        do {
            this.nowMs = Math.min(this.nowMs + LONGEST_JUMP_MS, Math.max(uptimeMs, 2))
            if (!this.options.flash) this.module._jd_em_process()
        } while (this.nowMs < uptimeMs)
    }

    private deploy(): void {
        if (this.options.flash) return
        const status = this.module.devsDeploy(this.pager?.starter() ?? this.options.bytecode)
        if (status !== 0) throw new Error(`the VM refused the program (status ${status})`)
    }

    private log(line: string): void {
        if (line.startsWith("* start: ")) {
            this.isProgramRunning = true
            this.inspector.resizeHeap(this.options.heapBytes ?? HEAP_BYTES)
            this.options.onBoot?.()
        }
        this.options.onLog?.(line)
    }
}
