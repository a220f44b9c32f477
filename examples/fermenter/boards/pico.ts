// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { digitalOut, ds18b20, oneWire } from "weensy/drivers"
import { beer, belt, fridge } from "../src/main"

beer.wire(ds18b20(oneWire({ data: pins.GP16, drive: pins.GP19 })))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
fridge.wire(digitalOut(pins.GP10, { activeLow: true }))
belt.wire(digitalOut(pins.GP11, { activeLow: true }))
