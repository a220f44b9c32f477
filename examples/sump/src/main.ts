// Empties a sump pit. A second pump, on a float of its own, takes over when the first cannot cope.
import { actuator, alarm, median, rule, sensor, setting, startFirmware } from "weensy"

const MINUTE_MS = 60_000

// A pump moves the level fast, and a dry week does not move it at all.
export const depth = sensor("depth", {
    unit: "cm",
    range: [0, 70],
    typical: 20,
    periodMs: 2000,
    maxChangePerMinute: Infinity,
    filters: [median(3)],
})
export const float = sensor("float", { unit: "", range: [0, 1], typical: 0, periodMs: 2000 })

export const pump = actuator("pump", { watts: 400, maxRunMs: 10 * MINUTE_MS, minOffMs: 20_000 })
export const backup = actuator("backup", { watts: 400, minOnMs: 30_000, maxRunMs: 10 * MINUTE_MS, minOffMs: 20_000 })

const start = setting("start", { default: 30, range: [20, 38], step: 1, unit: "cm" })

alarm("water", { sensor: depth, below: 3, above: 55, loweredBy: [pump, backup] })
alarm("float", { sensor: float, above: 0.5 })

startFirmware({
    outputs: [pump, backup],
    inputs: [depth, float],
    mind: [rule(pump, { when: depth, above: start, until: 12 }), rule(backup, { when: float })],
})
