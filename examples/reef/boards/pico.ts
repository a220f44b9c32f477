// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { configureHardware, startLightBulb } from "@devicescript/servers"
import { digitalIn, digitalOut, ds18b20, ds3231, oneWire, pwmOut } from "weensy/drivers"
import { doser, feed, heater, high, light, low, pump, time, topUp, water } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

time.wire(ds3231())

water.wire(ds18b20(oneWire({ data: pins.GP16, drive: pins.GP19 })))
// The low float closes as it falls, and the high one opens as it rises. So a cut wire never adds water.
low.wire(digitalIn(pins.GP14, { activeLow: true }))
high.wire(digitalIn(pins.GP15, { pull: "up" }))
feed.wire(pins.GP18)

light.wire(pwmOut(startLightBulb({ pin: pins.GP20, dimmable: true })))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.GP10, { activeLow: true }))
heater.wire(digitalOut(pins.GP11, { activeLow: true }))
topUp.wire(digitalOut(pins.GP12, { activeLow: true }))
doser.wire(digitalOut(pins.GP13, { activeLow: true }))
