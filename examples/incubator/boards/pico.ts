// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { configureHardware } from "@devicescript/servers"
import { digitalOut, sht4x } from "weensy/drivers"
import { air, hatch, heater, humidity, mister, turner } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

const chip = sht4x()
air.wire(chip.temperature)
humidity.wire(chip.humidity)
hatch.wire(pins.GP14)

// MOSFET modules conduct on a high input.
heater.wire(digitalOut(pins.GP10))
mister.wire(digitalOut(pins.GP11))
turner.wire(digitalOut(pins.GP12))
