// One running firmware with its parts. The scenario runner, chaos, the dashboard and users' tests all step one.
import { type Action, isOutputFault, isPairFault } from "./action"
import { BoardLink } from "./board-link"
import { SimulatedClock, type StartDate } from "./clock"
import type { Command, Refusal } from "./command-queue"
import type { Happening, SimEvent } from "./events"
import { addToFirmware, emptyFirmware, type Firmware, hasChangingNeeds, type Snapshot } from "./firmware-view"
import { InputError, suggest } from "../../support/input-error"
import { type PartsOptions, SimulatedParts } from "./parts"
import { seededRandom } from "../../support/random"
import { isContact } from "./sensors"
import { type Summary, Tally } from "./summary"
import type { Rig, Target } from "../targets/target"
import type { Program } from "../../tools/compile/program"
import { vmRig } from "../targets/vm/vm-target"

export interface SessionOptions extends Partial<PartsOptions> {
    rig: Rig
    uptimeMs?: number
    /** When the run begins, for a firmware with a clock. */
    date?: StartDate
    /** Does not tell the firmware which of its sensors no output can move. */
    holdBack?: boolean
    /** Gets every event, from the first. */
    onEvent?(event: SimEvent): void
    /** Called before the target starts, as a real board may have booted by the time that `start` returns. */
    beforeStart?(session: Session): void
}

/** The parts at one moment: true values, undefined in a replay's gap, and levels. */
export interface Sample {
    t: number
    sensors: Record<string, number | undefined>
    outputs: Record<string, number>
}

interface Ticker {
    periodMs: number
    dueMs: number
    tick(): void
}

const OUT_OF_MEMORY = 60004
const SUMMARY_SAMPLE_MS = 10_000
/** A command that takes longer than this is left to arrive by itself, so that the steps after it are on time. */
const COMMAND_WAIT_MS = 2000
const COMMAND_POLL_MS = 5
const DESCRIBE_MS = 12_000
const TRUTH_PERIOD_MS = 5000
const CONTACT_PERIOD_MS = 1000
const NEEDS_PERIOD_MS = 300_000

export class Session {
    readonly parts: SimulatedParts
    /** Counts, active alerts and running children, as of now. */
    readonly tally: Tally
    readonly target: Target
    readonly link: BoardLink
    /** Whole milliseconds that the session has been asked to run, and has run. */
    nowMs = 0
    isPowered = true

    private readonly listeners = new Set<(event: SimEvent) => void>()
    private readonly tickers = new Set<Ticker>()
    private readonly random: () => number
    private readonly clock: SimulatedClock
    private latestEventMs = 0
    private readonly contactLevels = new Map<string, string>()
    private openLoops = ""
    private hasToldTime = false

    private constructor(
        private readonly options: SessionOptions,
        readonly firmware: Firmware,
    ) {
        const { rig, seed = 1, uptimeMs = 0 } = options
        this.random = seededRandom(seed)
        this.parts = new SimulatedParts({ ...options, seed }, firmware)
        this.tally = new Tally(firmware)
        this.clock = new SimulatedClock(options.date)
        this.target = rig.open({ seed, uptimeMs: rig.canSetUptime ? uptimeMs : 0, clock: this.clock })
        this.link = new BoardLink(this.target, rig.program, this.parts, happening => this.emit(happening))
        this.link.onTimeAsked = () => this.tellTime()
        for (const part of [...firmware.sensors, ...firmware.outputs]) this.parts.add(part)
        if (options.onEvent) this.on(options.onEvent)
        const trueValue = (name: string): number | undefined => this.parts.sensor(name).trueValue(this.nowMs)
        this.every(SUMMARY_SAMPLE_MS, () => this.tally.sample(trueValue, this.link.snapshot?.needs))
        if ([...firmware.derived.values()].some(({ isAgreeing }) => !isAgreeing)) {
            this.every(TRUTH_PERIOD_MS, () => this.askForTruth())
        }
        if (firmware.sensors.some(part => part.index >= 0 && isContact(part))) {
            this.every(CONTACT_PERIOD_MS, () => this.tellOfContacts())
        }
        // A firmware says where its bands are now, and what it has learned, only when it is asked.
        if (hasChangingNeeds(firmware)) this.every(NEEDS_PERIOD_MS, () => this.link.mention(["snapshot"]))
        this.tellOfOpenLoops()
    }

    /** Powers the board at time 0. Nothing has run yet on return, so a step at 0 comes before the boot. */
    static async start(options: SessionOptions): Promise<Session> {
        const { program, vmProgram } = options.rig
        const firmware = await Session.describe(vmProgram ?? program)
        const session = new Session(options, firmware)
        options.beforeStart?.(session)
        try {
            await session.target.start(session.link)
        } catch (error) {
            await session.target.close()
            throw error
        }
        if (!vmProgram) session.link.serveKnown([...firmware.sensors, ...firmware.outputs])
        return session
    }

    private static readonly described = new WeakMap<Program, Firmware>()

    /** Learns a test build's parts, children and needs by running its first seconds on a VM of its own. */
    static async describe(program: Program, heapBytes?: number): Promise<Firmware> {
        const known = heapBytes ? undefined : Session.described.get(program)
        if (known) return known
        const firmware = emptyFirmware()
        const children = new Set<string>()
        const session = new Session({ rig: vmRig(program, heapBytes) }, firmware)
        session.on(event => {
            if (event.kind === "start" || event.kind === "exit") children.add(event.name)
            if (event.kind === "refused") firmware.refusal ??= event.text
            if (event.kind === "refused") firmware.failure ??= `it refuses to start: ${event.text}`
            if (event.kind === "panic") firmware.failure ??= `it panics with ${event.code}: ${event.text}`
            if (event.kind === "panic" && event.code === OUT_OF_MEMORY) firmware.isTooBig = true
        })
        session.link.onTelemetry = report => addToFirmware(firmware, report)
        await session.target.start(session.link)
        await session.runUntil(DESCRIBE_MS)
        await session.command(["describe"])
        const snapshot = await session.snapshot()
        firmware.heapBytes = session.target.heapBytes?.()
        await session.close()
        firmware.sensors = [...session.parts.sensors.values()].map(({ part }) => part)
        firmware.outputs = [...session.parts.outputs.values()]
        firmware.children = [...new Set([...children, ...(snapshot?.children.map(({ id }) => id) ?? [])])]
        firmware.needs = snapshot?.needs ?? []
        firmware.settings = snapshot?.settings ?? []
        if (!heapBytes) Session.described.set(program, firmware)
        return firmware
    }

    /** Calls the listener with every later event, until the returned function is called. */
    on(listener: (event: SimEvent) => void): () => void {
        this.listeners.add(listener)
        return () => this.listeners.delete(listener)
    }

    /** Calls `tick` now and at each period of simulated time, until the returned function is called. */
    every(periodMs: number, tick: () => void): () => void {
        const ticker = { periodMs, dueMs: this.nowMs, tick }
        this.tickers.add(ticker)
        return () => this.tickers.delete(ticker)
    }

    emit(happening: Happening): SimEvent {
        this.latestEventMs = Math.max(this.latestEventMs, this.nowMs, Math.round(this.target.nowMs()))
        const event: SimEvent = { t: this.latestEventMs, ...happening }
        if (event.kind === "reset") this.tally.endLife()
        this.tally.note(event)
        for (const listener of this.listeners) listener(event)
        return event
    }

    /** On the VM this does not return to the event loop, so ask for hours at a time and not for months. */
    async runUntil(timeMs: number): Promise<void> {
        while (this.nowMs < timeMs) {
            let nextMs = Math.min(timeMs, this.link.poll(this.nowMs))
            for (const ticker of this.tickers) {
                if (ticker.dueMs <= this.nowMs) {
                    ticker.dueMs += ticker.periodMs
                    ticker.tick()
                }
                nextMs = Math.min(nextMs, ticker.dueMs)
            }
            const waiting = this.target.runUntil(nextMs)
            if (waiting) await waiting
            this.nowMs = nextMs
        }
    }

    /** Why the target cannot do this, if it cannot. */
    cannot(action: Action): string | undefined {
        const { step } = action
        const { name } = this.options.rig
        if (step === "fault" && action.value === "weak-supply" && !this.target.brownOut)
            return `${name} cannot weaken its supply`
        if ((step === "power" || step === "store") && !this.target.setPower) return `${name} cannot cut its power`
        if (step === "store" && !this.target.damageStore) return `${name} cannot damage its store`
    }

    /**
     * Does it now. A command takes the milliseconds that the firmware needs to acknowledge it; while the program is
     * down it is kept for the next boot. `onRefused` hears, possibly later, of one that was not obeyed.
     */
    async perform(action: Action, onRefused?: (refusal: Refusal) => void): Promise<void> {
        this.check(action)
        this.emit({ kind: "step", ...action })
        switch (action.step) {
            case "set":
                for (const probe of this.parts.probesOf(action.name)) probe.set(action.value, this.nowMs, action.overMs)
                this.tellOfContacts()
                this.askForTruth()
                return this.tellOfOpenLoops()
            case "fault":
                this.fail(action)
                return this.tellOfContacts()
            case "break":
                return this.parts.world(this.nowMs)?.breakPart?.(action.name)
            case "repair":
                return this.parts.world(this.nowMs)?.repair?.(action.name)
            case "power":
                if (action.value !== "on") this.setPower(false)
                if (action.value !== "off") this.setPower(true)
                return
            case "store": {
                const wasPowered = this.isPowered
                this.setPower(false)
                this.target.damageStore!(action.value, this.random)
                return this.setPower(wasPowered)
            }
            case "override":
                return this.command(["override", action.name, action.value, action.forMs], onRefused)
            case "setting":
                return this.command(["setting", action.name, String(action.value)], onRefused)
            case "target":
            case "mode":
            case "press":
                return this.command([action.step, action.name, action.value], onRefused)
            case "band":
                return this.command(["band", action.name, action.low, action.high], onRefused)
            case "crash":
            case "release":
                return this.command([action.step, action.name], onRefused)
            case "clock":
                return this.clock.fail(action.value)
            case "panic":
                return this.command(["panic"], onRefused)
        }
    }

    /** Asks the firmware about itself. Undefined while it is down or does not answer. */
    async snapshot(): Promise<Snapshot | undefined> {
        const { link } = this
        if (!link.isRunning || !link.commands.isEmpty()) return undefined
        const before = link.snapshot
        link.commands.add(["snapshot"], () => {})
        await this.waitFor(() => link.snapshot !== before)
        return link.snapshot === before ? undefined : link.snapshot
    }

    sample(): Sample {
        const sensors = [...this.parts.sensors].map(([name, sensor]) => [name, sensor.trueValue(this.nowMs)])
        return { t: this.nowMs, sensors: Object.fromEntries(sensors), outputs: { ...this.parts.levels } }
    }

    summary(): Summary {
        const timeMs = Math.max(this.nowMs, this.latestEventMs)
        return this.tally.summary(timeMs, this.parts.world(this.nowMs)?.summary?.())
    }

    async close(): Promise<void> {
        this.link.commands.abandon()
        await this.target.close()
    }

    private check(action: Action): void {
        const why = this.cannot(action)
        if (why) throw new InputError(why)
        if (action.step === "set" || (action.step === "fault" && !this.isAboutOutput(action)))
            this.parts.sensor(action.name)
        else if (action.step === "override" || action.step === "release" || action.step === "fault") {
            if (action.step === "fault" || !this.firmware.covers.has(action.name)) this.parts.level(action.name)
        }
        if (action.step === "fault" && isPairFault(action.value)) this.checkPair(action)
        if (action.step === "break" || action.step === "repair") {
            const breakable = this.options.world?.breakable ?? []
            if (breakable.includes(action.name)) return
            throw new InputError(`the world has no part "${action.name}"; ${suggest(action.name, breakable)}`)
        }
    }

    private checkPair({ name, value, other }: Action & { step: "fault" }): void {
        if (other === undefined || other === name)
            throw new InputError(`${name} can be ${value} only with another part`)
        if (value === "crossed") this.parts.level(other)
        else this.parts.sensor(other)
    }

    private isAboutOutput({ name, value }: Action & { step: "fault" }): boolean {
        return isOutputFault(value) || value === "crossed" || (value === "clear" && this.parts.outputs.has(name))
    }

    private fail({ name, value, amount, other }: Action & { step: "fault" }): void {
        const { parts, nowMs } = this
        if (value === "crossed") return parts.crossOutputs(name, other!, nowMs)
        if (value === "swapped") return parts.swappedSensors.exchange(name, other!)
        if (value === "clear") parts.swappedSensors.undo(name)
        if (isOutputFault(value)) return parts.failOutput(name, value, nowMs)
        if (value === "clear" && parts.outputs.has(name)) return parts.failOutput(name, value, nowMs)
        for (const probe of parts.probesOf(name)) probe.fail(value, nowMs, amount)
    }

    /** A pinned or replayed reading looks just like a probe that has fallen out, so the firmware is told. */
    private tellOfOpenLoops(): void {
        if (this.options.holdBack) return
        const places = this.firmware.sensors.flatMap(({ name }, place) => (this.parts.isOpenLoop(name) ? [place] : []))
        if (String(places) === this.openLoops) return
        this.openLoops = String(places)
        this.link.brief([["openLoop", "", places]])
    }

    /** A contact's driver watches its pin, and has a change read at once. This stands in for that. */
    private tellOfContacts(): void {
        this.firmware.sensors.forEach((part, place) => {
            if (part.index < 0 || !isContact(part)) return
            const probe = this.parts.sensor(this.parts.swappedSensors.endOf(part.name))
            const level = probe.fault === "clear" ? probe.trueValue(this.nowMs) : probe.fault
            const shown = String(typeof level === "number" ? Math.round(level) : level)
            const before = this.contactLevels.get(part.name) ?? shown
            this.contactLevels.set(part.name, shown)
            if (shown !== before) this.link.tellOfContact(part.name, place)
        })
    }

    private tellTime(): void {
        if (!this.hasToldTime) this.emit({ kind: "note", text: this.clock.describeStart() })
        this.hasToldTime = true
        this.link.mention(this.clock.tell(this.target.nowMs()))
    }

    /** Only the firmware has the formulas of its derived sensors, so it is given the true values to work on. */
    private askForTruth(): void {
        const { derived, sensors } = this.firmware
        const sources = new Set([...derived.values()].flatMap(each => (each.isAgreeing ? [] : each.sources)))
        if ([...derived.values()].every(({ isAgreeing }) => isAgreeing)) return
        const values = sensors.map(({ name }) => {
            const value = sources.has(name) ? this.parts.sensor(name).trueValue(this.nowMs) : 0
            return value === undefined ? null : Number(value.toPrecision(6))
        })
        this.link.mention(["truth", "", values])
    }

    private setPower(isOn: boolean): void {
        if (isOn === this.isPowered) return
        this.isPowered = isOn
        this.parts.setPower(isOn, this.nowMs)
        this.target.setPower!(isOn)
        if (isOn) return
        this.tally.endLife()
        this.link.onPowerLost()
    }

    private async command(command: Command, onRefused?: (refusal: Refusal) => void): Promise<void> {
        const { commands } = this.link
        commands.add(command, refusal => refusal && onRefused?.(refusal))
        await this.waitFor(() => commands.isEmpty())
        if (command[0] === "setting" || command[0] === "press") this.askForTruth()
        if (command[0] === "band" || command[0] === "target") await this.snapshot()
    }

    private async waitFor(isDone: () => boolean): Promise<void> {
        const untilMs = this.nowMs + COMMAND_WAIT_MS
        while (!isDone() && this.link.isRunning && this.link.isUp && this.nowMs < untilMs) {
            await this.runUntil(this.nowMs + COMMAND_POLL_MS)
        }
    }
}
