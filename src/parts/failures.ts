// Counts an actuator's crashes, and calls a person when its part cannot be switched.
import { describeReason } from "../kernel/errors"
import type { Actuator } from "./actuator"
import { clearAlert, raiseAlert, settleAlert } from "./alerts"
import { markOf, setMark } from "./marks"

const FAILURES_TO_ALERT = 3
const ALERT_TOPIC = "output"

export class Failures {
    /** The write that failed was one to be on. A good "off" then proves nothing. */
    private isWhenOn: boolean
    private wasWhenOn: boolean
    private count: number

    constructor(private readonly output: Actuator) {
        this.count = 0
    }

    /** The blame is laid first, as a write that fails or hangs does not come back. */
    beginWrite(level: number): void {
        this.wasWhenOn = this.isWhenOn
        this.isWhenOn = level > 0 && level !== this.output.safeLevel()
    }

    endWrite(): void {
        this.isWhenOn = this.wasWhenOn
    }

    /** Its actor has been restarted. */
    noteCrash(): void {
        if (++this.count < FAILURES_TO_ALERT) return
        const output = this.output
        let text = `the ${output.name} cannot be switched${this.isWhenOn ? " on" : ""} (${describeReason(output.lastExit())}); check its wiring`
        if (this.mayBeLeftOn() && !this.isVouchedOff()) {
            const held = output.waitingOutputs().map(other => other.name)
            if (held.length > 0)
                text += `. It may be on, so these are held off: ${held.join(", ")}. If it is off, release it`
        }
        raiseAlert(output.name, text, ALERT_TOPIC)
    }

    /** A look has ended well. One that fails when on is sound only once it has been on, and has taken another write. */
    noteAnswer(wasOn: boolean): void {
        if (wasOn) this.isWhenOn = false
        if (this.count === 0 || this.isWhenOn) return
        this.count = 0
        setMark(this.output, "free", 0)
        settleAlert(this.output.name, ALERT_TOPIC)
    }

    /** It does not even take "off". */
    mayBeLeftOn(): boolean {
        return this.count >= FAILURES_TO_ALERT && !this.isWhenOn && !this.output.isKnownOff()
    }

    /** A person says that it is off. That holds, through power cuts too, until it answers again. */
    vouch(): void {
        if (!this.mayBeLeftOn()) return
        setMark(this.output, "free", 1)
        // Its next failure raises it again, without what is no longer true.
        clearAlert(this.output.name, ALERT_TOPIC)
    }

    isVouchedOff(): boolean {
        return markOf(this.output, "free") > 0
    }
}
