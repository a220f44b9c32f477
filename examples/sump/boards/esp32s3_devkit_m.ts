// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { digitalIn, digitalOut, hcsr04 } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { backup, depth, float, pump } from "../src/main"

// Measure from the sensor's face to the floor of the pit.
depth.wire(hcsr04({ trigger: pins.P11, echo: pins.P13, heightCm: 80 }))

// The float opens as it rises, so a cut wire reads as high water.
float.wire(digitalIn(pins.P10, { pull: "up" }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P4, { activeLow: true }))
backup.wire(digitalOut(pins.P5, { activeLow: true }))

startNetwork()
