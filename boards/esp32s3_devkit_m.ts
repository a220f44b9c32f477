// The greenhouse on an ESP32-S3 DevKitM. docs/boards.md has the wiring table.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { configureHardware } from "@devicescript/servers"
import { analogIn, bh1750, digitalOut, sht3x } from "../drivers"
import { startNetwork } from "../net"
import "../src/greenhouse/main"
import { fan, heater, humidity, lamp, light, pump, soil, temperature } from "../src/greenhouse/parts"

configureHardware({ i2c: { pinSDA: pins.P8, pinSCL: pins.P9 } })

const air = sht3x()
temperature.wire(air.temperature)
humidity.wire(air.humidity)
light.wire(bh1750())

// A capacitive probe's raw readings in dry soil and in water. Measure your own.
// Fit 1 MΩ from P1 to ground: on this chip nothing else can tell a cut wire from a reading.
soil.wire(analogIn(pins.P1, { calibration: [[0.7, 0], [0.3, 100]], hasResistor: true })) // prettier-ignore

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
heater.wire(digitalOut(pins.P4, { activeLow: true }))
fan.wire(digitalOut(pins.P5, { activeLow: true }))
pump.wire(digitalOut(pins.P6, { activeLow: true }))
lamp.wire(digitalOut(pins.P7, { activeLow: true }))

// On this board the heap has no room for the status screen beside the network.
startNetwork()
