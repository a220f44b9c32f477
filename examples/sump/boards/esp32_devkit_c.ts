// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { digitalIn, digitalOut, hcsr04 } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { backup, depth, float, pump } from "../src/main"

// Measure from the sensor's face to the floor of the pit.
depth.wire(hcsr04({ trigger: pins.P23, echo: pins.P19, heightCm: 80 }))

// The float opens as it rises, so a cut wire reads as high water.
float.wire(digitalIn(pins.P32, { pull: "up" }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P25, { activeLow: true }))
backup.wire(digitalOut(pins.P26, { activeLow: true }))

startNetwork()
