// Jacdac over USB: one byte stream carries the runtime's log as text, and frames between two marks. A mark is 0xFE and
// one more byte; neither occurs in UTF-8.
import { BROADCAST_SERVICE, encodeFrame, FLAGS, isIntact } from "./frame"

const MARK = 0xfe
const QUOTED = { mark: 0xf8, reserved: 0xf9, logGap: 0xfa, frameGap: 0xfb, frameStart: 0xfc, frameEnd: 0xfd }
const NEWLINE = 0x0a
const LONGEST_FRAME_BYTES = 252
/** The runtime's lines have at most 255 bytes, so anything longer is not its log. */
const LONGEST_LINE_BYTES = 1024

export function wrapFrame(frame: Uint8Array): Uint8Array {
    const body = [...frame].flatMap(byte => (byte === MARK ? [MARK, QUOTED.mark] : [byte]))
    return Uint8Array.from([MARK, QUOTED.frameStart, ...body, MARK, QUOTED.frameEnd])
}

/** The service of the link itself, which is addressed by its class. */
export const USB_BRIDGE = {
    device: Uint8Array.of(0x4a, 0x1a, 0xf6, 0x18, 0, 0, 0, 0),
    enablePackets: 0x81,
    enableLog: 0x83,
}

/** After a reset a board sends neither frames nor its log until it is asked with this. */
export function greeting(): Uint8Array {
    const ask = (command: number): Uint8Array =>
        wrapFrame(encodeFrame(USB_BRIDGE.device, FLAGS.command | FLAGS.broadcast, BROADCAST_SERVICE, command))
    return Buffer.concat([ask(USB_BRIDGE.enablePackets), ask(USB_BRIDGE.enableLog)])
}

export interface StreamListener {
    /** A frame whose checksum is right. */
    onFrame(frame: Uint8Array): void
    onLine(line: string): void
}

/** Stray bytes between two lines end up at the front of the second. */
function withoutLeadingNoise(line: string): string {
    if (/^[>*!] /.test(line)) return line
    return line.slice(Math.max(0, line.search(/> ~|\* (start:|stop program|RESTART)|! (Exception|Unhandled)/)))
}

/** Takes the stream apart, in whatever pieces it comes, and finds its way back after damage. */
export class StreamDecoder {
    private line: number[] = []
    private frame: number[] | undefined
    private isAfterMark = false

    constructor(private readonly listener: StreamListener) {}

    push(bytes: Uint8Array): void {
        for (const byte of bytes) {
            const isQuoted = this.isAfterMark
            this.isAfterMark = byte === MARK
            if (byte === MARK) continue
            if (isQuoted) this.takeQuoted(byte)
            else this.take(byte)
        }
    }

    private takeQuoted(byte: number): void {
        switch (byte) {
            case QUOTED.mark:
                return this.take(MARK)
            case QUOTED.frameStart:
                this.abandonFrame()
                this.frame = []
                return
            case QUOTED.frameEnd:
                return this.endFrame()
            case QUOTED.logGap:
                this.line = []
                return
            case QUOTED.reserved:
            case QUOTED.frameGap:
                return
            default:
                this.abandonFrame()
                this.take(byte)
        }
    }

    /** A frame with no end may have swallowed some of the log. */
    private abandonFrame(): void {
        const swallowed = this.frame ?? []
        this.frame = undefined
        for (const byte of swallowed) this.take(byte)
    }

    private endFrame(): void {
        const frame = this.frame && Uint8Array.from(this.frame)
        this.frame = undefined
        if (frame && isIntact(frame)) this.listener.onFrame(frame)
    }

    private take(byte: number): void {
        if (this.frame) {
            if (this.frame.push(byte) > LONGEST_FRAME_BYTES) this.abandonFrame()
        } else if (byte === NEWLINE) {
            const line = Buffer.from(this.line).toString().replace(/\r$/, "")
            this.line = []
            this.listener.onLine(withoutLeadingNoise(line))
        } else if (this.line.push(byte) > LONGEST_LINE_BYTES) {
            this.line = []
        }
    }
}
