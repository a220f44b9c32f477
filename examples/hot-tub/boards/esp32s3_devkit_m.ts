// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { digitalIn, digitalOut, ds18b20, oneWire } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { flow, heater, outside, pump, time, water } from "../src/main"

time.wire(networkTime())

water.wire(ds18b20(oneWire({ data: pins.P13, drive: pins.P11 })))
outside.wire(ds18b20(oneWire({ data: pins.P15, drive: pins.P16 })))
// The switch closes with flow, so a cut wire reads as none.
flow.wire(digitalIn(pins.P21, { activeLow: true }))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P4, { activeLow: true }))
heater.wire(digitalOut(pins.P5, { activeLow: true }))

startNetwork()
