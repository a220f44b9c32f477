// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { configureHardware } from "@devicescript/servers"
import { digitalIn, digitalOut, ds3231 } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { bottom, down, edge, move, time, top, up } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P8, pinSCL: pins.P9 } })

time.wire(ds3231(), networkTime())

top.wire(digitalIn(pins.P21, { activeLow: true }))
bottom.wire(digitalIn(pins.P16, { activeLow: true }))
// The edge opens when it is pressed, so a cut wire keeps the door from closing.
edge.wire(digitalIn(pins.P17, { pull: "up" }))
move.wire(pins.P18)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
up.wire(digitalOut(pins.P4, { activeLow: true }))
down.wire(digitalOut(pins.P5, { activeLow: true }))

startNetwork()
