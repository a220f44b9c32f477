// How well a guess at the lags explains a history. For given lags, the rate and the leak follow by least squares.
import { History } from "./history"
import { clamp, Lag, lagsOf, Model, pass } from "./model"

/** Each series is smoothed by this much a step, as a slope is noisy. */
const SMOOTHING = 0.48
/** A leak can pass for a shorter lag, which would overshoot, so it must earn its place. */
const LEAK_PENALTY = 0.1
/** The drive must account for this share of the slope's variance. A leak alone would explain a probe that falls out. */
const LEAST_DRIVEN = 0.3

export interface Fit {
    readonly model: Model
    /** As they stand at the end of the history. */
    readonly lags: Lag[]
    /** The share of the slope's variance that it leaves unexplained. */
    readonly misfit: number
    /** How much the lagged drive varied. Little can be learned from a steady one. */
    readonly variety: number
}

/** Sets the model's rate and leak. */
export function fit(model: Model, history: History): Fit {
    const { readings, drives, stepMs } = history
    const lags = lagsOf(model, stepMs, history.before)
    let flow = pass(model, lags, drives[0], stepMs)

    // x is the lagged drive, y the reading and s its slope. Each is taken from its mean so far, which leaves the drift out.
    let [meanX, meanY, meanS, x, y, s] = [0, 0, 0, 0, 0, 0]
    let [xx, xy, xs, yy, ys, ss] = [0, 0, 0, 0, 0, 0]
    for (let step = 1; step < drives.length; step++) {
        const earlierFlow = flow
        flow = pass(model, lags, drives[step], stepMs)
        const offX = (earlierFlow + flow) / 2 - meanX
        const offY = (readings[step - 1] + readings[step]) / 2 - meanY
        const offS = (readings[step] - readings[step - 1]) / stepMs - meanS
        meanX += offX / step
        meanY += offY / step
        meanS += offS / step
        if (step === 1) continue
        x += (offX - x) * SMOOTHING
        y += (offY - y) * SMOOTHING
        s += (offS - s) * SMOOTHING
        xx += x * x
        xy += x * y
        xs += x * s
        yy += y * y
        ys += y * s
        ss += s * s
    }

    yy += LEAK_PENALTY * ss * model.lateMs ** 2
    // A history in which nothing varies would give NaN, which the RP2040 takes for infinity.
    if (!(xx * ss > 0)) return { model, lags, misfit: 1, variety: 0 }
    const leak = (model.leakPerMs = clamp((xy * xs - xx * ys) / (xx * yy - xy * xy), 0, 1 / model.lateMs))
    const rate = (model.ratePerMs = (xs + leak * xy) / xx)
    const driven = (rate * rate * xx) / ss
    const misfit = rate > 0 && driven > LEAST_DRIVEN ? 1 + (leak * (2 * ys + leak * yy)) / ss - driven : 1
    return { model, lags, misfit, variety: xx / Math.max(1, model.lowering) ** 2 }
}
