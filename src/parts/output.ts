// The part behind an actuator: what has been written to it, and when. It decides nothing.
import * as ds from "@devicescript/core"
import { Deadline } from "../kernel/deadline"
import { Process } from "../kernel/process"
import type { ActuatorOptions } from "./actuator-options"
import { usableMs } from "./limits"
import type { Watcher } from "./sensor"

/** The hardware behind an actuator. A throw or a hang restarts the actuator's actor. */
export interface OutputDriver {
    /** Sets a level from 0 (off) to 1. It is called again with the same level, and may be the very first call. */
    write(level: number): void | Promise<void>
}

const WRITE_DEADLINE_MS = 3000
/** Added to minimum times, as a write takes a little while to reach the part. */
const LATENCY_MS = 250

let hasNeverRun: boolean

/** Only on a device's very first boot is it known that no output was on a moment ago. */
export function skipRestAtBoot(): void {
    hasNeverRun = true
}

/** @devsWhenUsed */
export abstract class Output extends Process {
    /** Its power at level 1, as it was declared. */
    readonly watts: number
    private _driver: OutputDriver
    /** What the part may be at: it rises before a write and falls after one. Undefined until the first. */
    private _level: number
    private _switchedMs: number
    /** The end of the minimum on or off time. */
    private _holdUntilMs: number
    /** Its time on, less the level times the clock. So it changes only with the level. */
    private _onOffsetMs: number
    private _followers: Watcher[]
    private _isWorking: boolean

    constructor(
        readonly name: string,
        protected readonly _options: ActuatorOptions,
    ) {
        super()
        this.watts = _options.watts ?? 0
        this._switchedMs = this._holdUntilMs = this._onOffsetMs = 0
    }

    /** Says which hardware it is. A board's wiring file calls this. */
    wire(driver: OutputDriver): void {
        this._driver = driver
    }

    /** The level that it is at now, from 0 (off) to 1. */
    level(): number {
        return this._level ?? 0
    }

    /** Whether it is on now, at any level. */
    isOn(): boolean {
        return this._level > 0
    }

    /** How long it has been on since boot. Time at half level counts half. */
    onMs(): number {
        return this._onOffsetMs + this.level() * ds.millis()
    }

    /** Whether it takes levels between off and on. */
    hasLevels(): boolean {
        return !!this._options.levels
    }

    /** On the actor's own fiber, which a part that throws or hangs ends. True if the level has changed. */
    protected async write(level: number): Promise<boolean> {
        const before = this._level
        const isStart = level > 0 && !this.isOn()
        if (isStart) this.noteLevel(level)
        const deadline = new Deadline(this, WRITE_DEADLINE_MS)
        await this._driver.write(level)
        deadline.lift()
        if (level === before) return false

        if (isStart) this.holdFor(this.minOnMs())
        else if (level === 0) this.holdFor(before === undefined && hasNeverRun ? 0 : this.minOffMs())
        this.noteLevel(level)
        return true
    }

    /** Straight to the driver, for when the actor may not be running. It never throws. @internal */
    async writeSafe(): Promise<void> {
        try {
            await this._driver.write(this.safeLevel() > 0 ? this.safeLevel() : 0)
        } catch {
            // Its actor will meet the same fault, and report it.
        }
    }

    protected noteLevel(level: number): void {
        if (level === 0) this.noteStop()
        if (level > 0 !== this.isOn()) this._switchedMs = ds.millis()
        this._onOffsetMs += (this.level() - level) * ds.millis()
        this._level = level
    }

    /** The follower looks after each of this output's decisions, on its actor. @internal */
    addFollower(follower: Watcher): void {
        if (!this._followers) this._followers = []
        this._followers.push(follower)
    }

    protected tellFollowers(isWorking: boolean): void {
        if (!this._followers) return
        this._isWorking = isWorking
        for (const follower of this._followers) follower.look()
    }

    /** For followers: it is on, its part has taken that, and its actor is well. @internal */
    isWorking(): boolean {
        return !!this._isWorking && this.isOn() && this.isRunning()
    }

    /** It is off now, though `isOn` still tells of the run that has ended. */
    protected abstract noteStop(): void

    private holdFor(minimumMs: number): void {
        this.holdUntil(minimumMs > 0 ? ds.millis() + minimumMs + LATENCY_MS : 0)
    }

    /** @internal */
    holdUntil(endMs: number): void {
        this._holdUntilMs = endMs
    }

    /** @internal */
    heldUntilMs(): number {
        return this._holdUntilMs
    }

    /** False too before the first write has succeeded. @internal */
    isKnownOff(): boolean {
        return this._level === 0
    }

    /** When it last went on or off; 0 if it has not since boot. @internal */
    switchedMs(): number {
        return this._switchedMs
    }

    /** When the present run must end, by its longest run. @internal */
    runEndMs(): number {
        return this._options.maxRunMs === undefined ? Infinity : this._switchedMs + usableMs(this._options.maxRunMs)
    }

    /** @internal */
    declaration(): ActuatorOptions {
        return this._options
    }

    /** @internal */
    driver(): OutputDriver | undefined {
        return this._driver
    }

    /** @internal */
    safeLevel(): number {
        return this._options.safe ?? 0
    }

    /** @internal */
    minOnMs(): number {
        return this._options.minOnMs ?? 0
    }

    /** @internal */
    minOffMs(): number {
        return this._options.minOffMs ?? 0
    }
}
