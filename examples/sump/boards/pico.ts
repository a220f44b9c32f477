// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { digitalIn, digitalOut, hcsr04 } from "weensy/drivers"
import { backup, depth, float, pump } from "../src/main"

// Measure from the sensor's face to the floor of the pit.
depth.wire(hcsr04({ trigger: pins.GP19, echo: pins.GP16, heightCm: 80 }))

// The float opens as it rises, so a cut wire reads as high water.
float.wire(digitalIn(pins.GP14, { pull: "up" }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.GP10, { activeLow: true }))
backup.wire(digitalOut(pins.GP11, { activeLow: true }))
