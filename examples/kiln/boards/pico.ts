// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { digitalIn, digitalOut, max31855 } from "weensy/drivers"
import { element, kiln, lid, mains, start } from "../src/main"

kiln.wire(max31855({ sck: pins.GP2, miso: pins.GP16, cs: pins.GP6 }))
// The switch closes when the lid is shut, so a cut wire stops the heat.
lid.wire(digitalIn(pins.GP14, { activeLow: true }))
start.wire(pins.GP18)

// A solid-state relay closes on a high input, and most relay boards on a low one.
element.wire(digitalOut(pins.GP10))
mains.wire(digitalOut(pins.GP11, { activeLow: true }))
