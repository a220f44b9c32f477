// One need with a target, and one with a band.
import { action, actuator, mind, need, raises, sensor, startFirmware } from "../../../src/index"

const water = sensor("water", { unit: "°C", range: [0, 100], typical: 40 })
const level = sensor("level", { unit: "%", range: [0, 100], typical: 50 })
const heater = actuator("heater", { minOnMs: 2000, minOffMs: 2000, requires: [water] })
const tap = actuator("tap", { requires: [level] })

const warmth = need("warmth", { sensor: water, target: 40, tolerance: 0.5, criticalLow: 5, criticalHigh: 70 })
const fullness = need("fullness", { sensor: level, low: 40, criticalLow: 10 })

startFirmware({
    outputs: [heater, tap],
    inputs: [water, level],
    mind: mind({
        needs: [warmth, fullness],
        actions: [
            action("heater", { output: heater, effects: [raises(warmth)] }),
            action("tap", { output: tap, effects: [raises(fullness, 5)] }),
        ],
    }),
})
