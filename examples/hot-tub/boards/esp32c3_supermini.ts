// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { digitalIn, digitalOut, ds18b20, oneWire } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { flow, heater, outside, pump, time, water } from "../src/main"

time.wire(networkTime())

water.wire(ds18b20(oneWire({ data: pins.P4, drive: pins.P5 })))
outside.wire(ds18b20(oneWire({ data: pins.P10, drive: pins.P20 })))
// The switch closes with flow, so a cut wire reads as none.
flow.wire(digitalIn(pins.P3, { activeLow: true }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P0, { activeLow: true }))
heater.wire(digitalOut(pins.P1, { activeLow: true }))

startNetwork()
