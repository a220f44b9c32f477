// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { configureHardware } from "@devicescript/servers"
import { analogIn, digitalOut, ds3231, pulseRate } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { beds, flow, pots, soil, time } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P21, pinSCL: pins.P22 } })

time.wire(ds3231(), networkTime())

// A capacitive probe's raw readings in dry soil and in water. Measure your own.
soil.wire(analogIn(pins.P32, { calibration: [[0.7, 0], [0.3, 100]] })) // prettier-ignore
flow.wire(pulseRate(pins.P19, { pulsesPerLitre: 450 }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
beds.wire(digitalOut(pins.P25, { activeLow: true }))
pots.wire(digitalOut(pins.P26, { activeLow: true }))

startNetwork()
