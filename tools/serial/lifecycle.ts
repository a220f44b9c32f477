// Works out from a board's log when its program starts and ends, also when some of the log is lost.
import { type Exception, ExceptionLog } from "../compile/exception-log"
import { decodeFrame, FLAGS } from "./frame"
import { announcedBoard, SERVICES } from "./board"

const PANIC_EVENT = { mask: 0x80ff, command: 0x8080 }
const ENDINGS: [line: string, code: number][] = [
    ["* RESTART requested", 0],
    ["! Exception: InfiniteLoop", 60001],
    ["! Exception: OutOfMemory", 60004],
    ["! Unhandled exception", 60005],
    ["! Exception: StackOverflow", 60006],
]

export function isProgramStart(line: string): boolean {
    return line.startsWith("* start: ")
}

function panicCode(line: string): number | undefined {
    const numbered = /^! Exception: Panic_(\d+)/.exec(line)
    return numbered ? Number(numbered[1]) : ENDINGS.find(([start]) => line.startsWith(start))?.[1]
}

export interface LifecycleListener {
    /** One line of the runtime's log, without its line end. The program's own lines start with "> ". */
    onLog(line: string): void
    /** The program starts, at first or again. */
    onBoot(): void
    /** The runtime ends the program. Code 0 is `ds.restart()`, which is no panic. */
    onPanic(code: number): void
    /** The chip has reset itself. */
    onReset(): void
}

/** Passes each line on, with the starts and ends in their places between them. */
export class Lifecycle {
    private readonly exceptions = new ExceptionLog()
    private isRunning = false
    private code?: number
    private manager?: number

    constructor(private readonly host: LifecycleListener) {}

    /** What the runtime last said of an exception, which at a panic is its cause. */
    get exception(): Exception | undefined {
        return this.exceptions.latest
    }

    takeLine(line: string): void {
        if (isProgramStart(line) && this.isRunning) {
            // A program that starts again with no end in the log has been through a reset.
            if (this.code === undefined) this.host.onReset()
            else this.host.onPanic(this.code)
            this.isRunning = false
        }
        if (!this.isRunning && (isProgramStart(line) || line.startsWith("> "))) {
            this.isRunning = true
            this.code = undefined
            this.exceptions.clear()
            this.host.onBoot()
        }
        this.code = panicCode(line) ?? this.code
        this.exceptions.read(line)
        this.host.onLog(line)
        if (this.isRunning && line.startsWith("* stop program")) {
            this.isRunning = false
            this.host.onPanic(this.code ?? 0)
        }
    }

    /** The manager's event has a checksum and comes three times, so it gives the code when the log does not. */
    takeFrame(frame: Uint8Array): void {
        this.manager ??= announcedBoard(frame)?.classes.indexOf(SERVICES.manager)
        if (frame[3] & FLAGS.command) return
        for (const { service, command, data } of decodeFrame(frame).packets) {
            const isPanic = service === this.manager && (command & PANIC_EVENT.mask) === PANIC_EVENT.command
            if (isPanic && data.length === 8) this.code = Buffer.from(data).readUInt32LE()
        }
    }

    /** For an owner who knows of a reset or a power cut at first hand. */
    forget(): void {
        this.isRunning = false
    }
}
