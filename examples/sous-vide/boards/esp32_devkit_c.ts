// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { digitalOut, ds18b20, oneWire } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { heater, mains, water } from "../src/main"

water.wire(ds18b20(oneWire({ data: pins.P19, drive: pins.P23 })))

heater.wire(digitalOut(pins.P25))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mains.wire(digitalOut(pins.P26, { activeLow: true }))

startNetwork()
