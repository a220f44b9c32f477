// A target, a band with one side, a band on a schedule, a setting of each kind and a button.
import { action, actuator, clock, lowers, mind, need, raiseAlert, raises, schedule, sensor } from "weensy"
import { setting, startFirmware } from "weensy"
import { button } from "weensy/drivers"

const water = sensor("water", { unit: "°C", range: [0, 100], typical: 56 })
const lid = sensor("lid", { unit: "°F", range: [0, 250], typical: 100 })
const room = sensor("room", { unit: "°C", range: [0, 50], typical: 22 })
const heater = actuator("heater", { watts: 1000, requires: [water] })
const fan = actuator("fan", { unlimited: true })
const radiator = actuator("radiator", { requires: [room] })

const portions = setting("portions", { default: 2, range: [1, 6], step: 0.5, unit: "kg" })
setting("dish", { default: "Steak", choices: ["Steak", "Crème brûlée"] })
setting("beep", { default: true })
button("more", { press: () => portions.next(), longPress: () => raiseAlert("more", "held down") })

const byDay = schedule(clock({ utcOffsetHours: 0 }), { at: { "05:00": 19, "22:00": 15 }, unknown: 17 })
const cooking = need("bath", { sensor: water, target: 56, tolerance: 0.3, criticalLow: 10, criticalHigh: 65 })
const hottest = setting("hottest", { default: 140, range: [80, 160], step: 1, unit: "°F" })
const cool = need("lid", { sensor: lid, high: hottest, criticalHigh: 180 })
const comfort = need("room", { sensor: room, low: byDay, criticalLow: 5 })
const actions = [
    action("heat", { output: heater, effects: [raises(cooking)] }),
    action("blow", { output: fan, effects: [lowers(cool, 10)] }),
    action("warm", { output: radiator, effects: [raises(comfort, 1)] }),
]

startFirmware({
    outputs: [heater, fan, radiator],
    inputs: [water, lid, room],
    mind: mind({ needs: [cooking, cool, comfort], actions }),
})
