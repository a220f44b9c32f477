// The simulator's end of the wire to a board: serves it the parts, reads its telemetry, and passes on commands.
import { type Command, CommandQueue, INJECTED_CRASH, INJECTED_PANIC } from "./command-queue"
import { CrashSites } from "../../tools/compile/crash-sites"
import type { Happening } from "./events"
import { addToSnapshot, emptySnapshot, type Part, partOf, type Snapshot } from "./firmware-view"
import { InputError } from "../../support/input-error"
import { Lessons } from "./lessons"
import { ANNOUNCE_PERIOD_MS, MOST_PARTS, PartsDevice } from "./parts-device"
import type { SimulatedParts } from "./parts"
import type { Target, TargetHost } from "../targets/target"
import { type Telemetry, TelemetryDecoder } from "../../tools/serial/telemetry"
import type { Program } from "../../tools/compile/program"

/** A child that has not started this long after boot is not waited for. */
const START_UP_MS = 10_000
/** How often the link looks up while it waits for the board. */
const BUSY_POLL_MS = 20
/** These would be refused, or undone by what is stored, before the mind has started. */
const MIND_COMMANDS = ["band", "target", "mode", "setting", "press"]
const FIRST_BRIEFING_ID = 1_000_000

export class BoardLink implements TargetHost {
    readonly commands: CommandQueue
    /** The latest whole one. */
    snapshot?: Snapshot
    isRunning = false
    isUp = true
    /** By output, what the firmware last said holds it back. */
    readonly blocks = new Map<string, string | null>()
    /** Hears each report, after the link has. */
    onTelemetry?: (report: Telemetry) => void
    onTimeAsked?: () => void

    /** Apart from `commands`, so that no step and no snapshot waits for what each boot is told. */
    private readonly briefings: CommandQueue
    private briefing: Command[] = []
    private readonly spared = new Set<string>()
    private readonly lessons = new Lessons()
    private isBrownedOut = false
    private readonly device: PartsDevice
    private readonly decoder = new TelemetryDecoder()
    private readonly reported = new Map<string, Part>()
    private readonly sites: CrashSites
    private readonly started = new Set<string>()
    private growing?: Snapshot
    private served?: string
    private isLearning = true
    private announceAtMs = 0
    private bootMs = 0

    constructor(
        private readonly target: Target,
        program: Program,
        private readonly parts: SimulatedParts,
        private readonly emit: (happening: Happening) => void,
    ) {
        this.sites = new CrashSites(program)
        this.device = new PartsDevice({
            sendFrame: frame => target.sendFrame(frame),
            readSensor: name => this.readSensor(name),
            driveOutput: (name, level) => this.driveOutput(name, level),
            outputLevel: name => parts.level(name),
        })
        this.commands = new CommandQueue(
            text => this.device.sendText(text),
            command => this.canSend(command),
        )
        this.briefings = new CommandQueue(
            text => this.device.sendText(text),
            command => this.canSend(command),
            FIRST_BRIEFING_ID,
        )
    }

    /** Gives the firmware these commands now, and again at each boot, in place of those before. */
    brief(commands: Command[]): void {
        this.briefing = commands
        this.briefings.abandon()
        for (const command of commands) this.briefings.add(command, () => {})
    }

    /** Sends a command once, and asks for no acknowledgement. */
    mention(command: Command): void {
        if (this.canSend(command)) this.device.sendText(JSON.stringify([null, ...command]))
    }

    /** Has the firmware read a sensor now. `place` is its place among all that are declared. */
    tellOfContact(name: string, place: number): void {
        if (!this.isRunning || !this.isUp) return
        this.device.publish(name)
        this.mention(["contact", "", place])
    }

    /** With the parts known beforehand they are there when the program starts, and lost telemetry does no harm. */
    serveKnown(parts: Part[]): void {
        this.isLearning = false
        this.serve(parts)
    }

    /** Does what is due, and says when to come back. */
    poll(nowMs: number): number {
        if (this.isLearning && this.isRunning) this.serve([...this.reported.values()])
        if (nowMs >= this.announceAtMs) {
            this.device.announce()
            this.announceAtMs = nowMs + ANNOUNCE_PERIOD_MS
        }
        const isStarting = this.isLearning && nowMs < this.bootMs + START_UP_MS
        if (this.commands.isEmpty() && !isStarting && (this.briefings.isEmpty() || !this.isRunning))
            return this.announceAtMs
        this.briefings.poll(nowMs)
        this.commands.poll(nowMs)
        return Math.min(this.announceAtMs, nowMs + BUSY_POLL_MS)
    }

    /** Without power, nothing holds an output on. */
    onPowerLost(): void {
        this.isRunning = false
        for (const name in this.parts.levels) this.driveOutput(name, 0)
    }

    onFrame(frame: Uint8Array): void {
        this.device.receive(frame)
    }

    onLog(line: string): void {
        const report = this.decoder.push(line)
        if (!report) return this.sites.readLog(line)
        this.onReport(report)
        this.onTelemetry?.(report)
    }

    onBoot(): void {
        this.isRunning = true
        this.bootMs = this.target.nowMs()
        this.started.clear()
        this.brief(this.briefing)
        this.device.announce()
        this.emit({ kind: "boot" })
    }

    onPanic(code: number): void {
        this.isRunning = false
        this.commands.notePanic()
        if (code === 0) this.emit({ kind: "reset", by: "restart" })
        else
            this.emit({
                kind: "panic",
                code,
                ...(code === INJECTED_PANIC ? { text: "injected" } : this.sites.takePanic()),
            })
    }

    onReset(): void {
        this.emit({ kind: "reset", by: this.isBrownedOut ? "brownout" : "reboot" })
        this.isBrownedOut = false
        this.onPowerLost()
    }

    onFlashWrite(): void {
        this.emit({ kind: "flashWrite" })
    }

    onLink(isUp: boolean): void {
        if (isUp === this.isUp) return
        this.isUp = isUp
        this.announceAtMs = 0
        this.emit({ kind: "link", isUp })
    }

    readSensor(name: string): number | undefined {
        return this.parts.read(name, this.target.nowMs())
    }

    driveOutput(name: string, value: number): void {
        const isStart = value > 0 && !(this.parts.levels[name] > 0)
        if (this.parts.drive(name, value, this.target.nowMs())) this.emit({ kind: "output", name, value })
        if (isStart && this.parts.outputFaults.get(name) === "weak-supply") {
            this.isBrownedOut = true
            this.target.brownOut?.()
        }
    }

    private canSend([verb, child = ""]: Command): boolean {
        if (!this.isRunning || !this.isUp) return false
        const awaited = verb === "crash" ? child : MIND_COMMANDS.includes(verb) ? "mind" : undefined
        return awaited === undefined || this.started.has(awaited) || this.target.nowMs() > this.bootMs + START_UP_MS
    }

    private serve(parts: Part[]): void {
        const onJacdac = parts.filter(({ index }) => index >= 0).sort((a, b) => a.index - b.index)
        if (onJacdac.length > MOST_PARTS) {
            throw new InputError(`the firmware has ${onJacdac.length} parts, and the simulator serves ${MOST_PARTS}`)
        }
        const signature = JSON.stringify(onJacdac.map(({ name }) => name))
        if (signature !== this.served) this.device.serve(onJacdac)
        this.served = signature
    }

    private onReport(report: Telemetry): void {
        if (report.kind === "snapshot") this.growing = emptySnapshot()
        if (this.growing) addToSnapshot(this.growing, report, (message, stack) => this.sourceOf(message, stack))
        switch (report.kind) {
            case "boot":
                return this.emit({ kind: "bootReason", reason: report.reason, isSafeMode: report.mode !== "normal" })
            case "sensor":
            case "actuator":
                this.reported.set(report.name, partOf(report))
                return this.parts.add(partOf(report))
            case "start":
                this.started.add(report.id)
                return this.emit({ kind: "start", name: report.id, parent: report.parent ?? undefined })
            case "exit": {
                const { id: name, reason, message, stack } = report
                const source = this.sourceOf(message, stack)
                return this.emit({
                    kind: "exit",
                    name,
                    reason,
                    message: message || undefined,
                    source,
                    handling: report.handling ?? undefined,
                })
            }
            case "alert":
            case "clear":
            case "decision":
            case "log":
            case "network":
            case "warning":
                return this.emit(report)
            case "learned":
                return this.lessons.isNews(report) ? this.emit(report) : undefined
            case "output":
                return void this.blocks.set(report.name, report.blockedBy)
            case "truth":
                return void this.parts.computed.set(report.name, report.value ?? undefined)
            case "time":
                return this.onTimeAsked?.()
            case "spared":
                return this.noteSpared(report.name)
            case "refused":
                return this.emit({ kind: "refused", text: report.message })
            case "ack":
                this.briefings.acknowledge(report.id, report.error)
                return this.commands.acknowledge(report.id, report.error)
            case "snapshotEnd":
                this.snapshot = this.growing ?? this.snapshot
                this.growing = undefined
        }
    }

    private noteSpared(name: string): void {
        if (this.spared.has(name)) return
        this.spared.add(name)
        const text = `${name} is named but not held back, as no world moves its sensor here; add "holdBack: true" to the scenario to see what a real device would do`
        this.emit({ kind: "note", text })
    }

    private sourceOf(message: string, stack: number[]): string | undefined {
        if (message === INJECTED_CRASH) return undefined
        return this.sites.sourceOf(stack.map(counter => this.target.imageCounter?.(counter) ?? counter))
    }
}
