// The greenhouse on a Raspberry Pi Pico W. docs/boards.md has the wiring table.
import "../rp2040"
import { pins } from "@dsboard/pico_w"
import { configureHardware } from "@devicescript/servers"
import { analogIn, bh1750, digitalOut, sht3x } from "../drivers"
import { startNetwork } from "../net"
import "../src/greenhouse/main"
import { fan, heater, humidity, lamp, light, pump, soil, temperature } from "../src/greenhouse/parts"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

const air = sht3x()
temperature.wire(air.temperature)
humidity.wire(air.humidity)
light.wire(bh1750())

// A capacitive probe's raw readings in dry soil and in water. Measure your own.
soil.wire(analogIn(pins.GP26, { calibration: [[0.7, 0], [0.3, 100]] })) // prettier-ignore

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
heater.wire(digitalOut(pins.GP10, { activeLow: true }))
fan.wire(digitalOut(pins.GP11, { activeLow: true }))
pump.wire(digitalOut(pins.GP12, { activeLow: true }))
lamp.wire(digitalOut(pins.GP13, { activeLow: true }))

// On this board the heap has no room for the status screen beside the network.
startNetwork()
