// On a muggy day a sound fan does no good, just like a blocked one. But only a sound one is missed: when it pauses, some
// reading bends, for better or worse, and bends back when it goes on.
import * as ds from "@devicescript/core"
import type { Action } from "../action"
import { floorOf } from "./model"
import { Mark, markOf, stretchSince } from "./stretch"

/** Before, during and after the pause. */
const STAGES = 3
const PAUSED_STAGE = 1

/** @devsWhenUsed */
export class Pause {
    private stage: number
    /** These two have an entry for each of the action's effects. */
    private readonly marks: Mark[]
    private readonly bends: number[]

    constructor(private readonly action: Action) {
        this.stage = 0
        this.marks = action.options.effects.map(markOf)
        this.bends = []
    }

    holdsBack(): boolean {
        return this.stage === PAUSED_STAGE
    }

    /** Call it now and then. Undefined until the pause is over; then whether any reading has shown it. */
    wasMissed(): boolean | undefined {
        const { action, marks, bends } = this
        if (ds.millis() < marks[0].atMs + action.withinMs) return undefined
        // So the slopes of a course that is straight, or curves evenly, sum to nothing.
        const weight = this.holdsBack() ? -2 : 1
        let isMissed = false
        for (let index = 0; index < marks.length; index++) {
            const effect = action.options.effects[index]
            const sensor = effect.need.sensor
            bends[index] = (bends[index] ?? 0) + weight * stretchSince(marks[index], effect).slope
            marks[index] = markOf(effect)
            if (sensor && Math.abs(bends[index]) * action.withinMs > 2 * floorOf(sensor)) isMissed = true
        }
        return ++this.stage < STAGES ? undefined : isMissed
    }
}
