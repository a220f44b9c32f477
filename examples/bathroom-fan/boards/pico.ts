// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { configureHardware } from "@devicescript/servers"
import { digitalOut, sht4x } from "weensy/drivers"
import { air, fan, humidity } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

humidity.wire(sht4x().humidity)
air.wire(pins.GP18)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
fan.wire(digitalOut(pins.GP10, { activeLow: true }))
