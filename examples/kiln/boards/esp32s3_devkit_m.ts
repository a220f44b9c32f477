// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { digitalIn, digitalOut, max31855 } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { element, kiln, lid, mains, start } from "../src/main"

kiln.wire(max31855({ sck: pins.P12, miso: pins.P13, cs: pins.P10 }))
// The switch closes when the lid is shut, so a cut wire stops the heat.
lid.wire(digitalIn(pins.P21, { activeLow: true }))
start.wire(pins.P18)

// A solid-state relay closes on a high input, and most relay boards on a low one.
element.wire(digitalOut(pins.P4))
mains.wire(digitalOut(pins.P5, { activeLow: true }))

startNetwork()
