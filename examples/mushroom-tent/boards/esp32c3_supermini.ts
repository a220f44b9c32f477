// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { digitalOut, ds3231, scd4x } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { blower, co2, fan, humidity, lamp, mister, time } from "../src/main"

// I2C is on the board's own pins: SDA on 6, and SCL on 7.
time.wire(ds3231(), networkTime())

const chip = scd4x()
humidity.wire(chip.humidity)
co2.wire(chip.co2)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mister.wire(digitalOut(pins.P0, { activeLow: true }))
blower.wire(digitalOut(pins.P1, { activeLow: true }))
fan.wire(digitalOut(pins.P3, { activeLow: true }))
lamp.wire(digitalOut(pins.P10, { activeLow: true }))

startNetwork()
