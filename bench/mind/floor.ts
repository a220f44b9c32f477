// What no controller could beat in a run, worked out on the world alone: no noise, no minimum times, no needs but warmth.
import { DEFAULT_HOUSE } from "../../sim/worlds/greenhouse"
import { COMFORT_CELSIUS } from "../../sim/worlds/score"
import { FAULT_AT_MS, type Trial, worldOf } from "./contest"

const STEP_SECONDS = 10
const [LOW, HIGH] = COMFORT_CELSIUS
/** Enough to make up a loss of a tenth of a degree in a step, without overshooting. */
const WATTS_PER_KELVIN_SHORT = 10_000

/** The most that a degree-hour of cold can save: the walls and the open door lose 116 W a kelvin, the plants up to 24. */
export const KWH_PER_DEGREE_HOUR = 0.14

export interface Floor {
    degreeHours: number
    energyKwh: number
}

type Policy = (readings: Record<string, number>) => Record<string, number>

function follow(trial: Trial, policy: Policy): { celsius: number[]; energyKwh: number } {
    const { hours, broken } = trial
    const world = worldOf(trial)
    const celsius: number[] = []
    for (let seconds = 0; seconds < 3600 * hours; seconds += STEP_SECONDS) {
        if (broken && 1000 * seconds === FAULT_AT_MS) world.breakPart!(broken)
        world.step(STEP_SECONDS, policy(world.read()))
        celsius.push(world.read().temperature)
    }
    return { celsius, energyKwh: world.summary!().energyKwh.value }
}

/** Just the heat that holds the lower bound, with the lamp for what the heater cannot give. */
const frugal: Policy = ({ temperature }) => {
    const { heaterWatts, lampWatts } = DEFAULT_HOUSE
    const watts = Math.max(0, WATTS_PER_KELVIN_SHORT * (LOW - temperature))
    return { heater: Math.min(1, watts / heaterWatts), lamp: Math.min(1, Math.max(0, watts - heaterWatts) / lampWatts) }
}

/**
 * Degree-hours: the cold that is left with the heater and the lamp always on, and the heat that is left with neither,
 * wet soil, and the better at each moment of the fan always on and always off. Energy: that of `frugal`.
 */
export function floor(trial: Trial): Floor {
    const warmest = follow(trial, () => ({ heater: 1, lamp: 1 })).celsius
    const [vented, shut] = [1, 0].map(fan => follow(trial, ({ soil }) => ({ fan, pump: Number(soil < 50) })).celsius)
    const degrees = warmest.reduce(
        (sum, celsius, at) => sum + Math.max(0, LOW - celsius) + Math.max(0, Math.min(vented[at], shut[at]) - HIGH),
        0,
    )
    return { degreeHours: (degrees * STEP_SECONDS) / 3600, energyKwh: follow(trial, frugal).energyKwh }
}
