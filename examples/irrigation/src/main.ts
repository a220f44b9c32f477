// Waters two zones in turn each morning, unless it has rained, and checks that water really flows.
import { actuator, alarm, clock, interlock, sensor, setting, startFirmware, timedRun } from "weensy"

const MINUTE_MS = 60_000

export const time = clock({ utcOffsetHours: 1, summerTime: "EU" })

export const soil = sensor("soil", { unit: "%", range: [0, 100], typical: 45, periodMs: 60_000 })
// A valve changes the flow at once.
export const flow = sensor("flow", { unit: "L/min", range: [0, 30], typical: 0, maxChangePerMinute: Infinity })

export const beds = actuator("beds", { maxRunMs: 40 * MINUTE_MS, dailyBudgetMs: 60 * MINUTE_MS })
export const pots = actuator("pots", { maxRunMs: 15 * MINUTE_MS, dailyBudgetMs: 20 * MINUTE_MS })
interlock(beds, pots) // one tap cannot feed both

const bedMinutes = setting("bedMinutes", { default: 15, range: [0, 30], step: 1, unit: "min" })
const potMinutes = setting("potMinutes", { default: 4, range: [0, 10], step: 1, unit: "min" })

const isWatering = (): boolean => beds.isOn() || pots.isOn()
alarm("watering", { sensor: flow, below: 0.5, above: 15, while: isWatering })
alarm("idle flow", { sensor: flow, above: 0.5, while: () => !isWatering() })
alarm("soil", { sensor: soil, below: 15, above: 95 })

// Without a reading of the soil, the beds are watered.
const hasRained = (): boolean => (soil.value() ?? 0) > 60

startFirmware({
    outputs: [beds, pots],
    inputs: [soil, flow],
    mind: [
        timedRun(beds, { clock: time, at: ["06:00"], forMinutes: bedMinutes, unless: hasRained, unknown: "daily" }),
        timedRun(pots, { clock: time, at: ["06:00", "19:00"], forMinutes: potMinutes, unknown: "daily" }),
    ],
})
