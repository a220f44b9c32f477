// What the device has, and the limits that hold whatever it decides.
import { actuator, sensor } from "weensy"

export const soil = sensor("soil", { unit: "%", range: [0, 100], typical: 45 })

export const pump = actuator("pump", {
    maxRunMs: 30_000,
    minOffMs: 10 * 60_000,
    dailyBudgetMs: 5 * 60_000,
    offAbove: { sensor: soil, value: 70 },
})
