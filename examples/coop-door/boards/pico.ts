// Which pin is which part, on a Raspberry Pi Pico.
import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { configureHardware } from "@devicescript/servers"
import { digitalIn, digitalOut, ds3231 } from "weensy/drivers"
import { bottom, down, edge, move, time, top, up } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

time.wire(ds3231())

top.wire(digitalIn(pins.GP14, { activeLow: true }))
bottom.wire(digitalIn(pins.GP15, { activeLow: true }))
// The edge opens when it is pressed, so a cut wire keeps the door from closing.
edge.wire(digitalIn(pins.GP17, { pull: "up" }))
move.wire(pins.GP18)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
up.wire(digitalOut(pins.GP10, { activeLow: true }))
down.wire(digitalOut(pins.GP11, { activeLow: true }))
