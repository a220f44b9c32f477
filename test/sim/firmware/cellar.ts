// A device with a mind of plain rules, and one of each kind of declaration that the simulator must know of.
import {
    actuator,
    agreeing,
    alarm,
    derived,
    rule,
    sensor,
    setting,
    startFirmware,
    supervisor,
    workerChild,
} from "../../../src/index"
import { button } from "../../../src/drivers/button"

const left = sensor("left", { unit: "°C", range: [0, 100], typical: 30 })
const right = sensor("right", { unit: "°C", range: [0, 100], typical: 30 })
const gap = sensor("gap", { unit: "cm", range: [0, 100], typical: 80, maxChangePerMinute: Infinity })
const float = sensor("float", { unit: "", range: [0, 1], maxChangePerMinute: Infinity })
const water = agreeing("water", [left, right], { within: 2 })
const depth = derived("depth", { from: [gap], unit: "cm", range: [0, 100], compute: centimetres => 100 - centimetres })
const goal = setting("goal", { default: 25, range: [10, 40] })

button("warmer", { press: () => goal.set(35), longPress: () => goal.set(10) })

const heater = actuator("heater", { offAbove: { sensor: water, value: 60 } })
const mains = actuator("mains", { guards: [heater] })
const pump = actuator("pump", { unlimited: true })

alarm("water", { sensor: water, above: 45 })
alarm("depth", { sensor: depth, above: 60 })

startFirmware({
    outputs: [heater, mains, pump],
    inputs: [left, right, gap, float, water, depth],
    mind: supervisor("oneForOne")
        .add(workerChild("heating", rule(heater, { when: water, below: goal, hysteresis: 1 })))
        .add(workerChild("pumping", rule(pump, { when: depth, above: 40, until: 20 }))),
})
