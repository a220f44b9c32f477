// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { digitalOut, ds18b20, max31865, oneWire } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { bottom, pump, roofA, roofB, top } from "../src/main"

const pt1000 = { sck: pins.P18, mosi: pins.P23, miso: pins.P19, ohms: 1000 }
roofA.wire(max31865({ ...pt1000, cs: pins.P21 }))
roofB.wire(max31865({ ...pt1000, cs: pins.P22 }))

// A wire each, so the probes need no addresses.
bottom.wire(ds18b20(oneWire({ data: pins.P32, drive: pins.P33 })))
top.wire(ds18b20(oneWire({ data: pins.P26, drive: pins.P27 })))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P25, { activeLow: true }))

startNetwork()
