// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { digitalIn, digitalOut, max31855 } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { element, kiln, lid, mains, start } from "../src/main"

kiln.wire(max31855({ sck: pins.P18, miso: pins.P19, cs: pins.P23 }))
// The switch closes when the lid is shut, so a cut wire stops the heat.
lid.wire(digitalIn(pins.P32, { activeLow: true }))
start.wire(pins.P4)

// A solid-state relay closes on a high input, and most relay boards on a low one.
element.wire(digitalOut(pins.P25))
mains.wire(digitalOut(pins.P26, { activeLow: true }))

startNetwork()
