// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { digitalOut, sht4x } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { air, fan, humidity } from "../src/main"

// I2C is on the board's own pins: SDA on 6, and SCL on 7.
humidity.wire(sht4x().humidity)
air.wire(pins.P10)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
fan.wire(digitalOut(pins.P0, { activeLow: true }))

startNetwork()
