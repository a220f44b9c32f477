// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { configureHardware } from "@devicescript/servers"
import { digitalOut, ds3231, scd4x } from "weensy/drivers"
import { blower, co2, fan, humidity, lamp, mister, time } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

time.wire(ds3231())

const chip = scd4x()
humidity.wire(chip.humidity)
co2.wire(chip.co2)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mister.wire(digitalOut(pins.GP10, { activeLow: true }))
blower.wire(digitalOut(pins.GP11, { activeLow: true }))
fan.wire(digitalOut(pins.GP12, { activeLow: true }))
lamp.wire(digitalOut(pins.GP13, { activeLow: true }))
