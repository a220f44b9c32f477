// An output with levels holds a target that is a setting. It is interlocked with the fan of a need with a band.
import {
    action,
    actuator,
    interlock,
    lowers,
    mind,
    need,
    raises,
    sensor,
    setting,
    startFirmware,
} from "../../../../src/index"

const air = sensor("air", { unit: "°C", range: [0, 100] })
const fumes = sensor("fumes", { unit: "ppm", range: [0, 1000], typical: 100 })
const heater = actuator("heater", { levels: true, requires: [air] })
const fan = actuator("fan", { requires: [fumes] })
interlock(heater, fan)

const goal = setting("goal", { default: 40, range: [20, 90], unit: "°C" })
const warmth = need("warmth", { sensor: air, target: goal, tolerance: 0.5, criticalLow: 5, criticalHigh: 70 })
const freshness = need("freshness", { sensor: fumes, high: 200, criticalHigh: 400 })
const actions = [
    action("heat", { output: heater, level: 0.8, effects: [raises(warmth)] }),
    action("vent", { output: fan, effects: [lowers(freshness, 100)] }),
]

startFirmware({ outputs: [heater, fan], inputs: [air, fumes], mind: mind({ needs: [warmth, freshness], actions }) })
