// A dear heater backs up a cheap one, and cold water is let in by the dose.
import { action, actuator, lowers, mind, need, raises, sensor, startFirmware } from "../../../../src/index"

const water = sensor("water", { unit: "°C", range: [0, 100], periodMs: 10_000 })
const cheap = actuator("cheap", { minOnMs: 20_000, minOffMs: 20_000, requires: [water] })
const dear = actuator("dear", { minOnMs: 20_000, minOffMs: 20_000, requires: [water] })
const tap = actuator("tap", { requires: [water] })
const warmth = need("warmth", { sensor: water, target: 30, tolerance: 0.5, criticalLow: 15, criticalHigh: 45 })
const actions = [
    action("dear", { output: dear, cost: 3, effects: [raises(warmth)] }),
    action("cheap", { output: cheap, effects: [raises(warmth)] }),
    action("tap", { output: tap, runMs: 30_000, withinMs: 180_000, effects: [lowers(warmth, 0.5)] }),
]

startFirmware({ outputs: [cheap, dear, tap], inputs: [water], mind: mind({ needs: [warmth], actions }) })
