// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { configureHardware } from "@devicescript/servers"
import { digitalIn, digitalOut, ds18b20, ds3231, oneWire } from "weensy/drivers"
import { flow, heater, outside, pump, time, water } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

time.wire(ds3231())

water.wire(ds18b20(oneWire({ data: pins.GP16, drive: pins.GP19 })))
outside.wire(ds18b20(oneWire({ data: pins.GP20, drive: pins.GP7 })))
// The switch closes with flow, so a cut wire reads as none.
flow.wire(digitalIn(pins.GP14, { activeLow: true }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.GP10, { activeLow: true }))
heater.wire(digitalOut(pins.GP11, { activeLow: true }))
