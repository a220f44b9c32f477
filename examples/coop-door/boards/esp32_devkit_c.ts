// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { configureHardware } from "@devicescript/servers"
import { digitalIn, digitalOut, ds3231 } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { bottom, down, edge, move, time, top, up } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P21, pinSCL: pins.P22 } })

time.wire(ds3231(), networkTime())

top.wire(digitalIn(pins.P32, { activeLow: true }))
bottom.wire(digitalIn(pins.P18, { activeLow: true }))
// The edge opens when it is pressed, so a cut wire keeps the door from closing.
edge.wire(digitalIn(pins.P13, { pull: "up" }))
move.wire(pins.P4)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
up.wire(digitalOut(pins.P25, { activeLow: true }))
down.wire(digitalOut(pins.P26, { activeLow: true }))

startNetwork()
