// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { digitalOut, ds18b20, max31865, oneWire } from "weensy/drivers"
import { bottom, pump, roofA, roofB, top } from "../src/main"

const pt1000 = { sck: pins.GP2, mosi: pins.GP3, miso: pins.GP4, ohms: 1000 }
roofA.wire(max31865({ ...pt1000, cs: pins.GP5 }))
roofB.wire(max31865({ ...pt1000, cs: pins.GP6 }))

// A wire each, so the probes need no addresses.
bottom.wire(ds18b20(oneWire({ data: pins.GP16, drive: pins.GP19 })))
top.wire(ds18b20(oneWire({ data: pins.GP20, drive: pins.GP7 })))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.GP10, { activeLow: true }))
