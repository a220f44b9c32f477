// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { digitalIn, digitalOut, max31855 } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { element, kiln, lid, mains, start } from "../src/main"

kiln.wire(max31855({ sck: pins.P4, miso: pins.P5, cs: pins.P10 }))
// The switch closes when the lid is shut, so a cut wire stops the heat.
lid.wire(digitalIn(pins.P3, { activeLow: true }))
start.wire(pins.P20)

// A solid-state relay closes on a high input, and most relay boards on a low one.
element.wire(digitalOut(pins.P0))
mains.wire(digitalOut(pins.P1, { activeLow: true }))

startNetwork()
