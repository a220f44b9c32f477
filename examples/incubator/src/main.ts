// Hatches hens' eggs: holds the air at 37.5 °C, keeps it moist, and turns the eggs until the last three days.
import { action, actuator, alarm, mind, need, raises, rule, sensor, setting, startFirmware } from "weensy"
import { button } from "weensy/drivers"

export const air = sensor("air", { unit: "°C", range: [0, 50], typical: 37.5 })
export const humidity = sensor("humidity", { unit: "%", range: [0, 100], typical: 50 })

export const heater = actuator("heater", { watts: 50, minOnMs: 2000, minOffMs: 2000 })
// The box is moist within minutes, so three longest runs in a row mean that something is wrong, and call you.
export const mister = actuator("mister", { watts: 2, minOnMs: 5000, minOffMs: 5000, maxRunMs: 240_000 })
export const turner = actuator("turner", { watts: 4, unlimited: true })

// Switch it on on day 18: the eggs then lie still, in moister air.
const hatching = setting("hatching", { default: false })
export const hatch = button("hatch", { longPress: () => hatching.next() })

const warmth = need("warmth", { sensor: air, target: 37.5, tolerance: 0.3, criticalLow: 34, criticalHigh: 39.5 })
const moisture = need("moisture", {
    sensor: humidity,
    target: { value: () => (hatching.value() ? 65 : 45) },
    tolerance: 3,
    criticalLow: 30,
    criticalHigh: 85,
})

// Ten minutes after a cold start it is well over this, unless the probe was left out of the box.
alarm("warm-up", { sensor: air, below: 26, while: () => true, settleMs: 600_000 })

const heat = action("heat", { output: heater, effects: [raises(warmth)], advice: "check the lid and the fan" })
const mist = action("mist", { output: mister, effects: [raises(moisture)], advice: "check its water" })

startFirmware({
    outputs: [heater, mister, turner],
    inputs: [air, humidity],
    mind: [mind({ needs: [warmth, moisture], actions: [heat, mist] }), rule(turner, { when: () => !hatching.value() })],
})
