// A board behind a pseudo-terminal: the real VM on the wall clock, speaking the framing of the real USB link.
// It has the faults of an ESP32-C3: a write of no bytes aborts it, and a byte that comes too early leaves it deaf.
import { type ChildProcess, spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import { existsSync, mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { encodeFrame, namesDevice } from "../../tools/serial/frame"
import { seededRandom } from "../../support/random"
import { StreamDecoder, USB_BRIDGE, wrapFrame } from "../../tools/serial/framing"
import { FLASH_BYTES, Vm, type VmSocket } from "../../sim/targets/vm/vm"

export const hasSocat = spawnSync("socat", ["-V"]).status === 0

const TICK_MS = 4
const LOG_BYTES = 4096
const DEAFENED_WITHIN_MS = 470
/** Makes the VM run a pass, which it would otherwise put off until a fiber wakes. */
const NUDGE = encodeFrame(Buffer.from("no-board"), 0, 1, 0x1fff)

export async function until(condition: () => unknown, what = String(condition)) {
    for (let waitedMs = 0; !(await condition()); waitedMs += 20) {
        if (waitedMs > 300_000) throw new Error(`still waiting for ${what}`)
        await sleep(20)
    }
}

/** The entries of the directory that counts, each with its place in the flash. */
function entriesIn(flash: Uint8Array, directoryBytes = 16_384) {
    const bytes = Buffer.from(flash.buffer, flash.byteOffset, flash.length)
    const generation = (at: number) => bytes.readInt32LE(at + 8)
    const entries: { at: number; key: string; value: Buffer }[] = []
    const start = generation(directoryBytes) > generation(0) ? directoryBytes : 0
    for (let at = start + 24; bytes[at] !== 0xff; at += 24) {
        const [offset, size] = [bytes.readUInt32LE(at + 16), bytes.readUInt32LE(at + 20)]
        const key = bytes.toString("utf8", at, bytes.indexOf(0, at))
        entries.push({ at, key, value: bytes.subarray(offset, offset + size) })
    }
    return entries
}

/** The settings in a flash, as text, by their raw keys, without those that were deleted. */
export function storedIn(flash: Uint8Array, directoryBytes?: number) {
    const latest = new Map(entriesIn(flash, directoryBytes).map(({ key, value }) => [key, value]))
    latest.delete("*prog")
    const texts = [...latest].map(([key, value]) => [key, value.toString()])
    return Object.fromEntries(texts.filter(([, text]) => text !== "" && text !== "null")) as Record<string, string>
}

export class PtyBoard {
    readonly folder = mkdtempSync(join(tmpdir(), "weensy-board-"))
    readonly path = join(this.folder, "tty")
    /** The runtime's whole log. */
    readonly log: string[] = []
    resets = 0
    starts = 0
    /** The key of each write of no bytes. Each was lost, and reset the board. */
    readonly aborts: string[] = []
    /** Until the next reset. */
    isDeaf = false
    /** The share of frames, each way, that get a bit flipped, and of writes that get stray bytes before them. */
    noise = 0
    damagedFrames = 0
    /** Without the runtime, the port is there and nothing answers. */
    hasRuntime = true
    /** Sees each frame from the host, and drops it by returning false. */
    filter: (frame: Uint8Array) => boolean = () => true
    /** How long after a reset the board is deaf, as USB takes its time. */
    portDelayMs = 0
    /** How much faster than the wall clock it runs, at most. Flashing by cable needs 1. */
    speed = 1
    /** Sees the bytes from the host first, and keeps them by returning true. */
    intercept?: (bytes: Buffer) => boolean
    /** As in its loader, until the next `powerUp`. */
    isHalted = false
    /** Known once it has sent a frame. */
    id = ""
    /** Called whenever the board has run for a moment. */
    onTick?: () => void
    onLog?: (line: string) => void
    vm!: Vm
    socket?: VmSocket

    private readonly random = seededRandom(7)
    private readonly timer = setInterval(() => this.tick(), TICK_MS)
    private socat?: ChildProcess
    private poweredAtMs = 0
    private isGreeted = false
    private unsentLog = ""
    private entriesAtBoot = new Set<string>()

    constructor(
        flash: Uint8Array = new Uint8Array(FLASH_BYTES).fill(0xff),
        /** Gives each powered life a network. */
        private readonly newSocket?: (board: Pick<Vm, "socketEvent">) => VmSocket,
    ) {
        this.powerUp(flash)
    }

    cyclePower() {
        this.powerUp(this.vm.flash())
    }

    async plugIn() {
        const socat = (this.socat = spawn("socat", [`PTY,link=${this.path},rawer`, "STDIO"]))
        const decoder = new StreamDecoder({ onLine() {}, onFrame: frame => this.receive(frame) })
        socat.stdout.on("data", bytes => {
            if (this.intercept?.(bytes)) return
            this.isDeaf ||= performance.now() - this.poweredAtMs < DEAFENED_WITHIN_MS
            if (this.hasRuntime && !this.isDeaf) decoder.push(bytes)
        })
        socat.stdin.on("error", () => {})
        await until(() => existsSync(this.path))
        return this
    }

    /** The board has a supply of its own, and runs on. */
    async unplug() {
        const { socat } = this
        this.socat = undefined
        if (socat?.kill()) await once(socat, "exit")
    }

    say(frame: Uint8Array) {
        if (this.isGreeted) this.write(this.damaged(wrapFrame(frame)))
    }

    async close() {
        clearInterval(this.timer)
        this.socket?.close()
        await this.unplug()
        rmSync(this.folder, { recursive: true, force: true })
    }

    powerUp(flash: Uint8Array, atMs = performance.now()) {
        this.poweredAtMs = atMs
        this.isGreeted = this.isDeaf = this.isHalted = false
        this.entriesAtBoot = new Set(entriesIn(flash).map(({ key, value }) => `${key}=${value.length}`))
        this.unsentLog = ""
        this.socket?.close()
        const vm: Vm = (this.vm = new Vm({
            socket: (this.socket = this.newSocket?.({ socketEvent: (...event) => vm.socketEvent(...event) })),
            bytecode: new Uint8Array(),
            flash,
            onFrame: frame => {
                this.id ||= Buffer.from(frame.subarray(4, 12)).toString("hex")
                this.say(frame)
            },
            onLog: line => {
                this.log.push(line)
                this.onLog?.(line)
                if (line.startsWith("* start: ")) this.starts++
                this.unsentLog = `${this.unsentLog}${line}\n`.slice(-LOG_BYTES)
            },
        }))
    }

    private receive(frame: Uint8Array) {
        if (this.vm.nowMs < this.portDelayMs) return
        if (namesDevice(frame, USB_BRIDGE.device)) this.isGreeted ||= frame[14] === USB_BRIDGE.enablePackets
        else if (this.random() < this.noise) this.damagedFrames++
        else if (this.filter(frame)) this.vm.receiveFrame(frame)
    }

    private tick() {
        if (this.isHalted) return
        this.vm.receiveFrame(NUDGE)
        // A fast board loses the time that this process is held up, or its network would seem slow to it.
        const fastMs = this.vm.nowMs + this.speed * TICK_MS
        this.vm.runUntil(this.speed > 1 ? fastMs : Math.max(this.vm.nowMs + 1, performance.now() - this.poweredAtMs))
        const flash = this.vm.flash()
        const empty = entriesIn(flash).filter(({ key, value }) => !value.length && !this.entriesAtBoot.has(`${key}=0`))
        if (empty.length > 0) {
            this.aborts.push(empty[0].key)
            flash.fill(0xff, empty[0].at, entriesIn(flash).at(-1)!.at + 24)
        }
        if (this.vm.hasReset || empty.length > 0) {
            this.resets++
            this.powerUp(flash)
        } else if (this.isGreeted && this.socat && this.unsentLog) {
            this.write(Buffer.from(this.unsentLog))
            this.unsentLog = ""
        }
        this.onTick?.()
    }

    private damaged(bytes: Uint8Array) {
        if (this.random() >= this.noise) return bytes
        this.damagedFrames++
        bytes[Math.floor(this.random() * bytes.length)] ^= 1 << (this.random() * 8)
        return bytes
    }

    write(bytes: Uint8Array) {
        if (this.random() < this.noise)
            this.socat?.stdin?.write(Uint8Array.from({ length: 9 }, () => this.random() * 256))
        this.socat?.stdin?.write(bytes)
    }
}
