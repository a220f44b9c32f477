// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { configureHardware } from "@devicescript/servers"
import { analogIn, digitalOut, ds3231, pulseRate } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { beds, flow, pots, soil, time } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P8, pinSCL: pins.P9 } })

time.wire(ds3231(), networkTime())

// A capacitive probe's raw readings in dry soil and in water. Measure your own.
// Fit 1 MΩ from P1 to ground: on this chip nothing else can tell a cut wire from a reading.
soil.wire(analogIn(pins.P1, { calibration: [[0.7, 0], [0.3, 100]], hasResistor: true })) // prettier-ignore
flow.wire(pulseRate(pins.P13, { pulsesPerLitre: 450, fastSampling: true }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
beds.wire(digitalOut(pins.P4, { activeLow: true }))
pots.wire(digitalOut(pins.P5, { activeLow: true }))

startNetwork()
