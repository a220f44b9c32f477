// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { configureHardware } from "@devicescript/servers"
import { dht22, digitalOut, ds18b20, ds3231, oneWire } from "weensy/drivers"
import { air, hide, humidity, lamp, mat, mister, time } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

time.wire(ds3231())

hide.wire(ds18b20(oneWire({ data: pins.GP16, drive: pins.GP19 })))

const chip = dht22({ data: pins.GP20, drive: pins.GP7 })
air.wire(chip.temperature)
humidity.wire(chip.humidity)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mat.wire(digitalOut(pins.GP10, { activeLow: true }))
lamp.wire(digitalOut(pins.GP11, { activeLow: true }))
mister.wire(digitalOut(pins.GP12, { activeLow: true }))
