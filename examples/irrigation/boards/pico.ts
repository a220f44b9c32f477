// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { configureHardware } from "@devicescript/servers"
import { analogIn, digitalOut, ds3231, pulseRate } from "weensy/drivers"
import { beds, flow, pots, soil, time } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

time.wire(ds3231())

// A capacitive probe's raw readings in dry soil and in water. Measure your own.
soil.wire(analogIn(pins.GP26, { calibration: [[0.7, 0], [0.3, 100]] })) // prettier-ignore
flow.wire(pulseRate(pins.GP16, { pulsesPerLitre: 450 }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
beds.wire(digitalOut(pins.GP10, { activeLow: true }))
pots.wire(digitalOut(pins.GP11, { activeLow: true }))
