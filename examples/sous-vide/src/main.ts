// Holds a water bath at a cooking temperature, for as long as it is plugged in.
import { action, actuator, mind, need, raises, sensor, setting, startFirmware } from "weensy"

export const water = sensor("water", { unit: "°C", range: [0, 105], typical: 56 })

export const heater = actuator("heater", { watts: 700, minOnMs: 1000, minOffMs: 1000 })
// A solid-state relay fails closed, so an ordinary one stands in series with it.
export const mains = actuator("mains", { guards: [heater], offAbove: { sensor: water, value: 92 } })

// Food that stays under about 50 °C for hours is not safe to eat.
const goal = setting("goal", { default: 56, range: [54, 85], step: 0.5, unit: "°C" })
const bath = need("bath", { sensor: water, target: goal, tolerance: 0.3, criticalLow: 50, criticalHigh: 90 })
const heat = action("heat", { output: heater, effects: [raises(bath)], advice: "check that the probe is in the water" })

startFirmware({ outputs: [mains, heater], inputs: [water], mind: mind({ needs: [bath], actions: [heat] }) })
