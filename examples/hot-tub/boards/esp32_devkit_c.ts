// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { digitalIn, digitalOut, ds18b20, oneWire } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { flow, heater, outside, pump, time, water } from "../src/main"

time.wire(networkTime())

water.wire(ds18b20(oneWire({ data: pins.P19, drive: pins.P23 })))
outside.wire(ds18b20(oneWire({ data: pins.P18, drive: pins.P33 })))
// The switch closes with flow, so a cut wire reads as none.
flow.wire(digitalIn(pins.P32, { activeLow: true }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P25, { activeLow: true }))
heater.wire(digitalOut(pins.P26, { activeLow: true }))

startNetwork()
