// A conditional output has no rate to estimate: on a muggy day a sound fan does no good, just like a blocked one. But only
// a sound one is missed. When it pauses, some reading bends, for better or worse, and bends back when it goes on.
import * as ds from "@devicescript/core"
import { Pause } from "../../parts/ration"
import type { Effect } from "../effect"
import { Witnesses } from "./witnesses"

/** Before, during and after the pause. */
const STAGES = 3
const PAUSED_STAGE = 1

/** @devsWhenUsed */
export class ConditionalTest {
    private readonly witnesses: Witnesses
    private readonly pause: Pause
    private stage: number
    private sinceMs: number

    constructor(private readonly effect: Effect) {
        const { output, options } = effect.action
        this.witnesses = new Witnesses(options.effects.map(each => each.need.sensor).filter(sensor => !!sensor))
        this.pause = new Pause(output, effect.need.sensor)
        this.stage = 0
        this.sinceMs = ds.millis()
    }

    /** Call it now and then. Undefined until it is over; then whether any reading has shown the pause. */
    wasMissed(): boolean | undefined {
        const { output, withinMs } = this.effect.action
        if (output.overridden() === "on") return true
        if (ds.millis() < Math.max(this.sinceMs + withinMs, output.heldUntilMs())) return undefined
        this.sinceMs = ds.millis()
        this.witnesses.note(this.stage === PAUSED_STAGE ? -1 : 1)
        this.pause.hold(++this.stage === PAUSED_STAGE)
        return this.stage < STAGES ? undefined : !!this.witnesses.follower(true)
    }

    end(): void {
        this.pause.hold(false)
    }
}
