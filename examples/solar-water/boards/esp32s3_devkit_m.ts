// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { digitalOut, ds18b20, max31865, oneWire } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { bottom, pump, roofA, roofB, top } from "../src/main"

const pt1000 = { sck: pins.P12, mosi: pins.P11, miso: pins.P13, ohms: 1000 }
roofA.wire(max31865({ ...pt1000, cs: pins.P10 }))
roofB.wire(max31865({ ...pt1000, cs: pins.P9 }))

// A wire each, so the probes need no addresses.
bottom.wire(ds18b20(oneWire({ data: pins.P15, drive: pins.P16 })))
top.wire(ds18b20(oneWire({ data: pins.P17, drive: pins.P18 })))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P4, { activeLow: true }))

startNetwork()
