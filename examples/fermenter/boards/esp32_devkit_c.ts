// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { digitalOut, ds18b20, oneWire } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { beer, belt, fridge } from "../src/main"

beer.wire(ds18b20(oneWire({ data: pins.P19, drive: pins.P23 })))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
fridge.wire(digitalOut(pins.P25, { activeLow: true }))
belt.wire(digitalOut(pins.P26, { activeLow: true }))

startNetwork()
