// How a reading follows its outputs. Their drive passes through three lags in a row, and what comes out sets the slope:
//
//     slope = ratePerMs × lagged drive + drift
//
// A drive is the level of the output that raises the reading, less that of the one that lowers it. The drift is all the
// rest: the room, the sun, an open lid. It is not part of the model, and `tracker.ts` follows it.

/** It is stored, so a change of its fields needs a migration. */
export interface Model {
    /** The slope that a drive of 1 adds in the end. */
    ratePerMs: number
    /** The three lags together. */
    lateMs: number
    /** The part of that in the two short lags, which stand for the probe and for any dead time. */
    shortShare: number
    /** How much the drift falls for each unit that the reading rises, as what is hotter loses more. */
    leakPerMs: number
    /** The strength of the output that lowers the reading, where the one that raises it has 1. */
    lowering: number
}

/** The shorter short lag's part of the two. Fits can hardly tell it, so it is not learned. */
const SHORTEST_SHARE = 0.35

export interface Lag {
    readonly ms: number
    /** The share of the way to its input that it covers in a step. */
    readonly catchUp: number
    level: number
}

export function clamp(value: number, lowest: number, highest: number): number {
    return Math.max(lowest, Math.min(highest, value))
}

/** The model's lags, the long one first, for steps of `stepMs`. */
export function lagsOf(model: Model, stepMs: number, level: number): Lag[] {
    const short = model.shortShare
    const lags: Lag[] = []
    for (const share of [1 - short, short * (1 - SHORTEST_SHARE), short * SHORTEST_SHARE]) {
        const ms = share * model.lateMs
        lags.push({ ms, catchUp: 1 - Math.exp(-stepMs / ms), level })
    }
    return lags
}

/** Moves the lags on by a step, and gives the mean of what came out. None is lost, however long the step. */
export function pass(model: Model, lags: Lag[], drive: number, stepMs: number): number {
    let flow = drive > 0 ? drive : drive * model.lowering
    for (const lag of lags) {
        const rise = (flow - lag.level) * lag.catchUp
        lag.level += rise
        flow -= (rise * lag.ms) / stepMs
    }
    return flow
}
