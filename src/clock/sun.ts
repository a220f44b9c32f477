// When the sun rises and sets, by the low-precision formulas of the Astronomical Almanac. Angles are in degrees.

/** -1 is the rise, and 1 the set. */
export type SunEvent = -1 | 1

/** Noon of 1 January 2000, in days since 1970. */
const J2000_DAY = 10_957.5
const RADIANS_PER_DEGREE = 0.017453293
const SINE_OF_TILT = 0.39775
/** The sun's centre is 0.833° under the horizon when its upper edge shows. */
const SINE_OF_HORIZON = -0.014538
/** The sun moves on between noon and the event, so the first answer only says when to ask again. */
const PASSES = 3

/** The VM has no trigonometry. Taylor's series, after folding the angle into a quarter of a turn either way. */
function sine(degrees: number): number {
    const turned = degrees - 360 * Math.floor((degrees + 90) / 360)
    const x = RADIANS_PER_DEGREE * (turned > 90 ? 180 - turned : turned)
    const square = x * x
    return x * (1 - (square / 6) * (1 - (square / 20) * (1 - (square / 42) * (1 - square / 72))))
}

/** Abramowitz and Stegun's formula 4.4.45, which is good to 0.004°. */
function arcCosine(cosine: number): number {
    const x = Math.min(1, Math.abs(cosine))
    const radians = Math.pow(1 - x, 0.5) * (1.5707288 - x * (0.2121144 - x * (0.074261 - x * 0.0187293)))
    return cosine < 0 ? 180 - radians / RADIANS_PER_DEGREE : radians / RADIANS_PER_DEGREE
}

/**
 * The time of the event, in days since 1970 in UTC, on the day whose mean noon is at `noonDay`. Where the sun stays up,
 * it rises at midnight and does not set. Where it stays down, it sets at noon and does not rise.
 */
export function sunEventDay(latitude: number, noonDay: number, event: SunEvent): number | undefined {
    let day = noonDay
    let cosine: number
    for (let pass = 0; pass < PASSES; pass++) {
        const anomaly = 357.528 + 0.9856003 * (day - J2000_DAY)
        const lead = 1.915 * sine(anomaly) + 0.02 * sine(2 * anomaly)
        const longitude = 280.46 + 0.9856474 * (day - J2000_DAY) + lead
        const lateness = lead - 2.466 * sine(2 * longitude) + 0.053 * sine(4 * longitude)
        const height = SINE_OF_TILT * sine(longitude)
        const circle = sine(90 + Math.min(89.9, Math.abs(latitude))) * Math.pow(1 - height * height, 0.5)
        cosine = (SINE_OF_HORIZON - sine(latitude) * height) / circle
        day = noonDay + (lateness + event * arcCosine(cosine)) / 360
    }
    return event * cosine <= -1 ? undefined : day
}
