import { Action } from "./action"
import { Need } from "./need"

/** What one action does to one need, as declared and as experienced. */
export interface Effect {
    readonly _need: Need
    readonly _sign: number
    readonly _size: number
    _action?: Action
    /** Where its events are in the memory. */
    _slot?: number
    /** False for one that is too slight to be judged, or to be enough. */
    _isMajor?: boolean
    /** Expected relief for the cost. 0 for a minor effect, which is so the last resort. */
    _worth?: number
    /** How many of its latest events were failures. */
    _failures?: number
    /** Whether it is minor or has just failed, so that choosing it takes more thought. */
    _isDoubted?: boolean
    /** After a failure, when it gets a run of its own again. */
    _retryAtMs?: number
    /** The reading at the start of the period that is being judged. */
    _from?: number
    /** How fast the reading was going the other way before the action began, per millisecond. */
    _headwind?: number
}

/** The action raises the need's reading by about `amount`, in its sensor's unit, within the action's `withinMs`. */
export function raises(need: Need, amount: number): Effect {
    return { _need: need, _sign: 1, _size: amount }
}

export function lowers(need: Need, amount: number): Effect {
    return { _need: need, _sign: -1, _size: amount }
}

/** The wish that an effect grants, as a bit. */
export function wishOf(need: Need, sign: number): number {
    return sign > 0 ? need._bit : need._bit << 1
}
