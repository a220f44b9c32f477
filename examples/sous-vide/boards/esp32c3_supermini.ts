// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { digitalOut, ds18b20, oneWire } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { heater, mains, water } from "../src/main"

water.wire(ds18b20(oneWire({ data: pins.P4, drive: pins.P5 })))

heater.wire(digitalOut(pins.P0))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mains.wire(digitalOut(pins.P1, { activeLow: true }))

startNetwork()
