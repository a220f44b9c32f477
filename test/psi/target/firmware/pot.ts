// One relay holds one target.
import { action, actuator, mind, need, raises, sensor, startFirmware } from "../../../../src/index"

const water = sensor("water", { unit: "°C", range: [0, 100], periodMs: 5000 })
const heater = actuator("heater", { minOnMs: 10_000, minOffMs: 15_000, requires: [water] })
const warmth = need("warmth", { sensor: water, target: 56, tolerance: 0.5, criticalLow: 10, criticalHigh: 70 })
const heat = action("heat", { output: heater, effects: [raises(warmth)] })

startFirmware({ outputs: [heater], inputs: [water], mind: mind({ needs: [warmth], actions: [heat] }) })
