// The greenhouse: what it needs, and what it can do about it. Its parts and their limits are in parts.ts.
import { action, dailyNeed, lowers, mind, need, raises, startFirmware, trouble } from "../index"
import { fan, heater, humidity, lamp, light, pump, soil, temperature } from "./parts"

const warmth = need("temperature", {
    sensor: temperature,
    low: 18,
    high: 28,
    criticalLow: 14,
    criticalHigh: 35,
    margin: 0.3,
    hysteresis: 2,
    importance: 3,
})
const damp = need("humidity", { sensor: humidity, high: 85, criticalHigh: 95, margin: 0.5, hysteresis: 6 })
const moisture = need("soil", {
    sensor: soil,
    low: 35,
    high: 60,
    criticalLow: 25,
    criticalHigh: 80,
    margin: 0.5,
    hysteresis: 5,
})
const daylight = dailyNeed("light", { sensor: light, low: 80_000, criticalLow: 20_000, margin: 1000, hysteresis: 5000 })

const actions = [
    action("heater", { output: heater, effects: [raises(warmth, 3)], advice: "check it, and that the door is shut" }),
    action("fan", {
        output: fan,
        effects: [lowers(warmth, 2), lowers(damp, 8)],
        conditional: true,
        advice: "check it and its vents, unless the air outside is no better",
    }),
    action("pump", {
        output: pump,
        runMs: 50_000,
        withinMs: 15 * 60_000,
        effects: [raises(moisture, 2)],
        advice: "check it, and the water in the tank",
    }),
    action("lamp", { output: lamp, effects: [raises(daylight, 12_000), raises(warmth, 0.3)] }),
]

// Plants keep a shut house damp. Warmer air is drier too, by about 4 % a degree.
const door = trouble("door", { shows: lowers(damp, 10), unless: raises(warmth, 2.5), advice: "check that it is shut" })

startFirmware({
    outputs: [heater, fan, pump, lamp],
    inputs: [temperature, humidity, soil, light],
    mind: mind({ needs: [warmth, damp, moisture, daylight], actions, troubles: [door] }),
})
