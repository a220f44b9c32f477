// The lasting face of a session, for users' own tests.
import type { Action, ClockFault, Fault, NeedMode, Override, SettingValue } from "./session/action"
import type { SimEvent } from "./session/events"
import type { Snapshot } from "./session/firmware-view"
import { InputError } from "../support/input-error"
import { parseDuration } from "../support/duration"
import { checkNames } from "./scenario/names"
import { scenarioFrom, type TimedAction, writtenAction } from "./scenario/scenario"
import type { Session } from "./session/session"
import type { Summary } from "./session/summary"
import type { StoreDamage } from "./targets/target"

/** Milliseconds, or a text such as "30s" or "1h30m". */
export type Duration = number | string

const UNTIL_PERIOD_MS = 1000

export function milliseconds(duration: Duration): number {
    const durationMs = typeof duration === "number" ? Math.round(duration) : parseDuration(duration)
    if (durationMs !== undefined && durationMs >= 0 && durationMs < Infinity) return durationMs
    throw new InputError(`"${duration}" is not a duration; give milliseconds, or a text such as "30s" or "1h30m"`)
}

/** A firmware on the VM with its simulated parts. Time passes only inside the methods that are awaited. */
export class Simulation {
    /** Every event so far. A long run may empty it. */
    readonly events: SimEvent[] = []
    readonly #session: Session

    /** Use `simulate`. */
    constructor(session: Session) {
        this.#session = session
        session.on(event => this.events.push(event))
    }

    /** Milliseconds since the start. */
    now(): number {
        return this.#session.nowMs
    }

    /** Lets this much simulated time pass. */
    async advance(duration: Duration): Promise<void> {
        await this.#session.runUntil(this.now() + milliseconds(duration))
    }

    /** Advances a second at a time until the condition holds. False if it has not by the limit. */
    async until(condition: () => boolean, limit: Duration): Promise<boolean> {
        const endMs = this.now() + milliseconds(limit)
        while (!condition()) {
            if (this.now() >= endMs) return false
            await this.advance(Math.min(UNTIL_PERIOD_MS, endMs - this.now()))
        }
        return true
    }

    /** The level that the part gets, from 0 to 1. */
    output(name: string): number {
        return this.#session.parts.level(name)
    }

    /** The true value, with no noise and no fault. */
    sensor(name: string): number | undefined {
        return this.#session.parts.sensor(name).trueValue(this.now())
    }

    /** The text of each active alert, by its name. */
    alerts(): Record<string, string> {
        return Object.fromEntries(this.#session.tally.activeAlerts)
    }

    /** The firmware's own account of its tree, readings and needs. Undefined while the program is down. */
    snapshot(): Promise<Snapshot | undefined> {
        return this.#session.snapshot()
    }

    /** The figures of the run so far. */
    summary(): Summary {
        return this.#session.summary()
    }

    /** Calls the listener with every later event, until the returned function is called. */
    on(listener: (event: SimEvent) => void): () => void {
        return this.#session.on(listener)
    }

    /** Holds a sensor at a value. "auto" hands it back to its world or first value. */
    set(sensor: string, value: number | "auto"): Promise<void> {
        return this.#perform({ step: "set", name: sensor, value })
    }

    /**
     * Of a sensor or an output. `detail` is what a displaced sensor reads, a day's drift, a coarse step, or the other
     * of two parts that are crossed or swapped.
     */
    fault(part: string, fault: Fault | "absent" | "frozen", detail?: number | string): Promise<void> {
        const details = typeof detail === "string" ? { other: detail } : { amount: detail }
        // The step's own check spells the other words out.
        return this.#perform({ step: "fault", name: part, value: fault as Fault, ...details })
    }

    /** Switches an output by hand. With a duration, the firmware lifts that by itself. */
    override(output: string, word: Override, duration?: Duration): Promise<void> {
        const forMs = duration === undefined ? undefined : milliseconds(duration)
        return this.#perform({ step: "override", name: output, value: word, forMs })
    }

    /** Tells the firmware that an output has been mended. */
    release(output: string): Promise<void> {
        return this.#perform({ step: "release", name: output })
    }

    /** Changes a setting, as a person would. */
    setting(name: string, value: SettingValue): Promise<void> {
        return this.#perform({ step: "setting", name, value })
    }

    /** Changes a need's band, as a person would. */
    band(need: string, band: { low?: number; high?: number }): Promise<void> {
        return this.#perform({ step: "band", name: need, ...band })
    }

    /** Changes a need's target, as a person would. */
    target(need: string, value: number): Promise<void> {
        return this.#perform({ step: "target", name: need, value })
    }

    /** Switches a need off, or back to "auto". */
    mode(need: string, mode: NeedMode): Promise<void> {
        return this.#perform({ step: "mode", name: need, value: mode })
    }

    press(button: string, length: "short" | "long" = "short"): Promise<void> {
        return this.#perform({ step: "press", name: button, value: length })
    }

    /** The source of the time of day is lost, is off by "+2h" or "-1d", or is right again. */
    clock(fault: ClockFault): Promise<void> {
        return this.#perform({ step: "clock", value: fault })
    }

    /** Crashes one actor, by its id in the tree. */
    crash(child: string): Promise<void> {
        return this.#perform({ step: "crash", name: child })
    }

    /** Ends the whole program, as a full heap would. */
    panic(): Promise<void> {
        return this.#perform({ step: "panic" })
    }

    /** Cuts the board's power, gives it back, or does both. */
    power(word: "off" | "on" | "cycle"): Promise<void> {
        return this.#perform({ step: "power", value: word })
    }

    /** Damages what the board has stored, in a power cut. */
    damageStore(damage: StoreDamage): Promise<void> {
        return this.#perform({ step: "store", value: damage })
    }

    /** Breaks a part of the world, such as a heater. */
    breakPart(name: string): Promise<void> {
        return this.#perform({ step: "break", name })
    }

    /** Mends what `breakPart` has broken. */
    repair(name: string): Promise<void> {
        return this.#perform({ step: "repair", name })
    }

    /** A command that waits for the next boot can only be refused later, and then a `note` event says so. */
    async #perform(action: Action): Promise<void> {
        // As a scenario's step, so that a caller without types gets the same checks.
        const scenario = scenarioFrom({ duration: "1s", steps: [{ at: "0s", ...writtenAction(action) }] })
        checkNames(scenario, this.#session.firmware, this.#session.parts.world(0))
        let refusal: string | undefined
        await this.#session.perform((scenario.timeline[0] as TimedAction).action, ({ why }) => {
            refusal = `the firmware refused the ${action.step}: ${why}`
            this.#session.emit({ kind: "note", text: refusal })
        })
        if (refusal) throw new InputError(refusal)
    }
}
