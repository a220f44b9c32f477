// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { analogIn, digitalOut, ds3231, pulseRate } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { beds, flow, pots, soil, time } from "../src/main"

// I2C is on the board's own pins: SDA on 6, and SCL on 7.
time.wire(ds3231(), networkTime())

// A capacitive probe's raw readings in dry soil and in water. Measure your own.
soil.wire(analogIn(pins.P3, { calibration: [[0.7, 0], [0.3, 100]] })) // prettier-ignore
flow.wire(pulseRate(pins.P4, { pulsesPerLitre: 450, fastSampling: true }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
beds.wire(digitalOut(pins.P0, { activeLow: true }))
pots.wire(digitalOut(pins.P1, { activeLow: true }))

startNetwork()
