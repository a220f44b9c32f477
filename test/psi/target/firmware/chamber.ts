// A heater and a compressor follow a programme.
import { action, actuator, lowers, mind, need, programme, raises, sensor, startFirmware } from "../../../../src/index"

const HOUR_MS = 3_600_000
const beer = sensor("beer", { unit: "°C", range: [-10, 50], periodMs: 20_000 })
const heater = actuator("heater", { minOnMs: 60_000, minOffMs: 60_000, requires: [beer] })
const cooler = actuator("cooler", { minOnMs: 180_000, minOffMs: 300_000, requires: [beer] })
const lager = programme("lager", {
    steps: [{ to: 12, holdMs: 4 * HOUR_MS }, { to: 24, overMs: 6 * HOUR_MS }], // prettier-ignore
    waitFor: { sensor: beer, within: 0.5 },
})
const warmth = need("warmth", { sensor: beer, target: lager, tolerance: 0.4, criticalLow: 0, criticalHigh: 35 })
const actions = [
    action("heat", { output: heater, effects: [raises(warmth)] }),
    action("cool", { output: cooler, effects: [lowers(warmth)] }),
]

startFirmware({ outputs: [heater, cooler], inputs: [beer], mind: mind({ needs: [warmth], actions }) })
