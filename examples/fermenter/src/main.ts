// Holds fermenting beer at a temperature, with a fridge and a heat belt.
import { action, actuator, interlock, lowers, mind, need, raises, sensor, setting, startFirmware } from "weensy"

const MINUTE_MS = 60_000

export const beer = sensor("beer", { unit: "°C", range: [-5, 45], typical: 19, periodMs: 10_000 })

// A compressor must rest between runs.
export const fridge = actuator("fridge", { watts: 90, minOnMs: 3 * MINUTE_MS, minOffMs: 10 * MINUTE_MS })
export const belt = actuator("belt", { watts: 40, minOnMs: MINUTE_MS, minOffMs: MINUTE_MS })
interlock(fridge, belt)

const goal = setting("goal", { default: 19, range: [2, 26], step: 0.5, unit: "°C" })
const temperature = need("temperature", {
    sensor: beer,
    target: goal,
    tolerance: 0.5,
    criticalLow: 0,
    criticalHigh: 28,
})

// Twenty litres change slowly.
const withinMs = 30 * MINUTE_MS
const cool = action("cool", { output: fridge, effects: [lowers(temperature)], withinMs, advice: "check its door" })
const warm = action("warm", { output: belt, effects: [raises(temperature)], withinMs })

startFirmware({ outputs: [fridge, belt], inputs: [beer], mind: mind({ needs: [temperature], actions: [cool, warm] }) })
