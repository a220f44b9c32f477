// The two PIDs that a target is measured against, for plants that do not come with their scores.
import type { Plant, Rivals, Score } from "./plant"
import { type Controller, quickRun } from "./quick-run"

type Gains = [proportional: number, integralSeconds: number, derivativeSeconds: number]

/** ESPHome's default for the relay that it tunes with. */
const NOISE_BAND_K = 0.25
const TUNING_SWINGS = 6
/** The slope is smoothed over this share of the derivative time. */
const SLOPE_SMOOTHING = 1 / 8

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value))
const limits = (plant: Plant): [number, number] => [plant.cooler ? -1 : 0, plant.heater ? 1 : 0]

/** Turns a wanted level into switchings, as often as the minimum times allow. */
function modulator({ heater, cooler, probe }: Plant): (wanted: number, nowSeconds: number) => number {
    const restsUntil = { heater: 0, cooler: 0 }
    let drive = 0
    let runsUntil = 0
    let owed = 0
    return (wanted, nowSeconds) => {
        const name = (drive || wanted) > 0 ? "heater" : "cooler"
        const output = name === "heater" ? heater : cooler
        if (!output || output.levels) return wanted
        owed += (wanted - drive) * probe.periodSeconds
        if (drive === 0 && owed * wanted > 0 && nowSeconds >= restsUntil[name]) {
            drive = Math.sign(wanted)
            runsUntil = nowSeconds + (output.minOnSeconds ?? 0)
        } else if (drive * owed < 0 && nowSeconds >= runsUntil) {
            drive = 0
            restsUntil[name] = nowSeconds + (output.minOffSeconds ?? 0)
        }
        return drive
    }
}

function pid(plant: Plant, [gain, integralSeconds, derivativeSeconds]: Gains, hasAntiWindup: boolean): Controller {
    const [low, high] = limits(plant)
    const period = plant.probe.periodSeconds
    const smoothingSeconds = period + derivativeSeconds * SLOPE_SMOOTHING
    const modulate = modulator(plant)
    let smoothed = plant.start
    let integral = 0
    return (reading, nowSeconds) => {
        const error = plant.target - reading
        const slope = (reading - smoothed) / smoothingSeconds
        smoothed += slope * period
        const wanted = gain * (error - derivativeSeconds * slope) + integral
        const isWinding = (wanted > high && error > 0) || (wanted < low && error < 0)
        if (!(hasAntiWindup && isWinding)) {
            integral = clamp(integral + (gain * error * period) / integralSeconds, low, high)
        }
        return modulate(clamp(wanted, low, high), nowSeconds)
    }
}

/** Relay oscillation in a run of its own, then the Ziegler-Nichols rule. */
function autotune(plant: Plant): Gains {
    const [low, high] = limits(plant)
    const modulate = modulator(plant)
    const swings: { fromSeconds: number; peak: number }[] = []
    let side = Math.sign(plant.target - plant.start)
    quickRun({ ...plant, upsets: [], hours: 4 * plant.hours }, (reading, nowSeconds) => {
        const error = plant.target - reading
        if (side * error < -NOISE_BAND_K) {
            side = -side
            swings.push({ fromSeconds: nowSeconds, peak: 0 })
        }
        const swing = swings.at(-1)
        if (swing) swing.peak = Math.max(swing.peak, side * error)
        return modulate(side > 0 ? high : low, nowSeconds)
    })
    // The first swing holds the warm-up, and the last is not over.
    const whole = swings.slice(1, -1).slice(0, TUNING_SWINGS)
    if (whole.length < 2) throw new Error(`${plant.name} does not oscillate`)
    const amplitude = whole.reduce((sum, { peak }) => sum + peak, 0) / whole.length
    const periodSeconds = (2 * (swings[whole.length + 1].fromSeconds - whole[0].fromSeconds)) / whole.length
    const ultimateGain = (2 * (high - low)) / (Math.PI * amplitude)
    return [0.6 * ultimateGain, periodSeconds / 2, periodSeconds / 8]
}

/** A local search for the least error, on the very run that is scored. */
function bestPid(plant: Plant, from: Gains): Score {
    let gains = from
    let best = quickRun(plant, pid(plant, gains, true))
    for (let factor = 2; factor > 1.08;) {
        const before = best
        for (const index of gains.keys()) {
            for (const change of [factor, 1 / factor]) {
                const tried = gains.map((gain, at) => (at === index ? gain * change : gain)) as Gains
                const score = quickRun(plant, pid(plant, tried, true))
                if (score.errorKh < 0.998 * best.errorKh) [gains, best] = [tried, score]
            }
        }
        if (best === before) factor = Math.sqrt(factor)
    }
    return best
}

export function rivalsOf(plant: Plant): Rivals {
    const gains = autotune(plant)
    return { autotunedPid: quickRun(plant, pid(plant, gains, false)), bestPid: bestPid(plant, gains) }
}
