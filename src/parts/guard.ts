// A relay in series with others, which opens when one of them cannot be trusted to turn off.
import type { Actuator } from "./actuator"
import { clearAlert, raiseAlert, settleAlert } from "./alerts"
import { Block, Limit } from "./limits"
import { markOf, setMark } from "./marks"

const ALERT_TOPIC = "guard"

/**
 * The limit on the guard itself. Opening it hides the fault, as the stuck output then has no effect, so nothing but a
 * person's release closes it again: not the mind, and not a power cut.
 */
class Guard implements Limit {
    readonly block: Block

    constructor(private readonly guard: Actuator) {
        this.block = "guard"
    }

    allowedMs(): number {
        return this.culprit() ? 0 : Infinity
    }

    describe(): string {
        return `the ${this.culprit().name} may be stuck on`
    }

    release(): void {
        for (const output of this.guard.declaration().guards) {
            setMark(output, "stuck", 0)
            output.clearStuckOn()
            clearAlert(output.name, ALERT_TOPIC)
        }
        this.guard.wake()
    }

    private culprit(): Actuator | undefined {
        return this.guard.declaration().guards.find(output => output.isStuckOn() || !output.isInHand())
    }
}

/** The limit on a guarded output, which has no power while its guard is open. */
export class Guarded implements Limit {
    readonly block: Block

    constructor(
        private readonly output: Actuator,
        readonly guard: Actuator,
        private readonly guardsLimit: Limit,
    ) {
        this.block = "guard"
    }

    allowedMs(): number {
        return this.guard.isOn() ? Infinity : 0
    }

    describe(): string {
        return `its guard, the ${this.guard.name}, is open`
    }

    release(): void {
        this.guardsLimit.release()
    }

    isTripped(): boolean {
        return markOf(this.output, "stuck") > 0
    }

    trip(): void {
        setMark(this.output, "stuck", 1)
        this.guard.wake()
        this.remind()
    }

    remind(): void {
        if (!this.isTripped()) return
        const name = this.output.name
        const text = `the ${this.guard.name} is open, as the ${name} was stuck on; mend that, then release it`
        raiseAlert(name, text, ALERT_TOPIC)
    }
}

/** A guard's own cut-off lies beyond those of the guarded, so it is reached only when something has gone wrong. */
export function tellOfCutOff(guard: Actuator, block: Block | undefined): void {
    if (block !== "cut-off") return settleAlert(guard.name, ALERT_TOPIC)
    raiseAlert(
        guard.name,
        `the ${guard.name} has opened: ${guard.holdText()}; check what it guards`,
        ALERT_TOPIC,
        "critical",
    )
}

export function addGuard(guard: Actuator, outputs: Actuator[]): void {
    const limit = new Guard(guard)
    guard.ties.addLimit(limit)
    for (const output of outputs) output.guardBy(new Guarded(output, guard, limit))
}
