// The smallest useful firmware with a network: one sensor, one pump and one need.
import { pins } from "@dsboard/esp32c3_supermini"
import { action, actuator, mind, need, raises, sensor, startFirmware } from "weensy"
import { analogIn, digitalOut } from "weensy/drivers"
import { startNetwork } from "weensy/net"

const soil = sensor("soil", { unit: "%", range: [0, 100], typical: 45 })
const pump = actuator("pump", { maxRunMs: 30_000, minOffMs: 10 * 60_000, requires: [soil] })
const moisture = need("moisture", { sensor: soil, low: 35, criticalLow: 20 })
const water = action("water", { output: pump, runMs: 15_000, withinMs: 12 * 60_000, effects: [raises(moisture, 3)] })

startFirmware({ outputs: [pump], inputs: [soil], mind: mind({ needs: [moisture], actions: [water] }) })

soil.wire(analogIn(pins.P4, { calibration: [[0.7, 0], [0.3, 100]] })) // prettier-ignore
pump.wire(digitalOut(pins.P3, { activeLow: true }))
startNetwork()
