// Holds a hot tub at its temperature, filters it twice a day, and keeps it from freezing.
import { action, actuator, alarm, clock, mind, need, raises, rule, schedule, sensor, startFirmware } from "weensy"

export const time = clock({ utcOffsetHours: 1, summerTime: "EU" })

export const water = sensor("water", { unit: "°C", range: [-5, 55], typical: 38, periodMs: 10_000 })
export const outside = sensor("outside", { unit: "°C", range: [-40, 60], typical: 12, periodMs: 60_000 })
export const flow = sensor("flow", { unit: "", range: [0, 1], typical: 0 })

export const pump = actuator("pump", { watts: 250, unlimited: true })
export const heater = actuator("heater", {
    watts: 3000,
    minOnMs: 120_000,
    minOffMs: 120_000,
    // The run-on carries the element's last heat away.
    runsWith: { output: pump, leadMs: 10_000, runOnMs: 120_000 },
    onlyWhile: flow,
})

// Home Assistant can change the target. Over 40 °C is not safe to sit in.
const warmth = need("warmth", { sensor: water, target: 38, tolerance: 0.5, criticalLow: 4, criticalHigh: 42 })
const heat = action("heat", { output: heater, effects: [raises(warmth)], advice: "check it, and that the lid is on" })

const filtering = schedule(time, {
    at: { "08:00": true, "10:00": false, "17:00": true, "19:00": false },
    unknown: true,
})
// Without a reading, it may be freezing.
const isFrosty = (): boolean => (outside.value() ?? 0) < 2

// A probe that is not in the water reads the air. A tub that has just been filled calls you too, once.
alarm("water", { sensor: water, below: () => (warmth.target() ?? 38) - 10 })
alarm("flow", { sensor: flow, below: 0.5, while: pump })
// A flow switch that is stuck closed would protect nothing.
alarm("idle flow", { sensor: flow, above: 0.5, while: () => !pump.isOn(), settleMs: 60_000 })

startFirmware({
    outputs: [pump, heater],
    inputs: [water, outside, flow],
    mind: [
        mind({ needs: [warmth], actions: [heat] }),
        rule(pump, { when: () => filtering.value() || isFrosty(), runOnMs: 60_000 }),
    ],
})
