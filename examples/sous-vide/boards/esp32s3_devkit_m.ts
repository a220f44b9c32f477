// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { digitalOut, ds18b20, oneWire } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { heater, mains, water } from "../src/main"

water.wire(ds18b20(oneWire({ data: pins.P13, drive: pins.P11 })))

heater.wire(digitalOut(pins.P4))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mains.wire(digitalOut(pins.P5, { activeLow: true }))

startNetwork()
