// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { digitalOut, ds18b20, ds2482, max31865 } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { bottom, pump, roofA, roofB, top } from "../src/main"

const pt1000 = { sck: pins.P4, mosi: pins.P5, miso: pins.P3, ohms: 1000 }
roofA.wire(max31865({ ...pt1000, cs: pins.P10 }))
roofB.wire(max31865({ ...pt1000, cs: pins.P1 }))

// The pins do not reach to two more wires, so each probe has a DS2482 bridge on I2C: SDA on 6, and SCL on 7.
bottom.wire(ds18b20(ds2482({ address: 0x18 })))
top.wire(ds18b20(ds2482({ address: 0x19 })))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P0, { activeLow: true }))

startNetwork()
