// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { digitalIn, digitalOut, ds3231 } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { bottom, down, edge, move, time, top, up } from "../src/main"

// I2C is on the board's own pins: SDA on 6, and SCL on 7.
time.wire(ds3231(), networkTime())

top.wire(digitalIn(pins.P3, { activeLow: true }))
bottom.wire(digitalIn(pins.P4, { activeLow: true }))
// The edge opens when it is pressed, so a cut wire keeps the door from closing.
edge.wire(digitalIn(pins.P5, { pull: "up" }))
move.wire(pins.P10)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
up.wire(digitalOut(pins.P0, { activeLow: true }))
down.wire(digitalOut(pins.P1, { activeLow: true }))

startNetwork()
