// A board behind a pseudo-terminal: the real VM on the wall clock, speaking the framing of the real USB link.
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
/** Makes the VM run a pass, which it would otherwise put off until a fiber wakes. */
const NUDGE = encodeFrame(Buffer.from("no-board"), 0, 1, 0x1fff)

export async function until(condition: () => unknown, what = String(condition)) {
    for (let waitedMs = 0; !(await condition()); waitedMs += 20) {
        if (waitedMs > 300_000) throw new Error(`still waiting for ${what}`)
        await sleep(20)
    }
}

/** The settings in a flash, as text, by their raw keys. */
export function storedIn(flash: Uint8Array, directoryBytes = 16_384) {
    const bytes = Buffer.from(flash)
    const generation = (at: number) => bytes.readInt32LE(at + 8)
    const settings: Record<string, string> = {}
    for (
        let at = (generation(directoryBytes) > generation(0) ? directoryBytes : 0) + 24;
        bytes[at] !== 0xff;
        at += 24
    ) {
        const key = bytes.toString("utf8", at, bytes.indexOf(0, at))
        const [offset, size] = [bytes.readUInt32LE(at + 16), bytes.readUInt32LE(at + 20)]
        if (size === 0 || key === "*prog") delete settings[key]
        else settings[key] = bytes.toString("utf8", offset, offset + size)
    }
    return settings
}

export class PtyBoard {
    readonly folder = mkdtempSync(join(tmpdir(), "weensy-board-"))
    readonly path = join(this.folder, "tty")
    /** The runtime's whole log. */
    readonly log: string[] = []
    resets = 0
    starts = 0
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
    /** Called whenever the board has run for a moment. */
    onTick?: () => void
    vm!: Vm

    private readonly random = seededRandom(7)
    private readonly timer = setInterval(() => this.tick(), TICK_MS)
    private socat?: ChildProcess
    private socket?: VmSocket
    private poweredAtMs = 0
    private isGreeted = false
    private unsentLog = ""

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
        socat.stdout.on("data", bytes => this.hasRuntime && decoder.push(bytes))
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

    private powerUp(flash: Uint8Array) {
        this.poweredAtMs = performance.now()
        this.isGreeted = false
        this.unsentLog = ""
        this.socket?.close()
        const vm: Vm = (this.vm = new Vm({
            socket: (this.socket = this.newSocket?.({ socketEvent: (...event) => vm.socketEvent(...event) })),
            bytecode: new Uint8Array(),
            flash,
            onFrame: frame => this.say(frame),
            onLog: line => {
                this.log.push(line)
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
        this.vm.receiveFrame(NUDGE)
        // A fast board loses the time that this process is held up, or its network would seem slow to it.
        const fastMs = this.vm.nowMs + this.speed * TICK_MS
        this.vm.runUntil(this.speed > 1 ? fastMs : Math.max(this.vm.nowMs + 1, performance.now() - this.poweredAtMs))
        if (this.vm.hasReset) {
            this.resets++
            this.cyclePower()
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

    private write(bytes: Uint8Array) {
        if (this.random() < this.noise)
            this.socat?.stdin?.write(Uint8Array.from({ length: 9 }, () => this.random() * 256))
        this.socat?.stdin?.write(bytes)
    }
}
