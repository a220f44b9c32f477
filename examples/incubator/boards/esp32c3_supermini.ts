// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { digitalOut, sht4x } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { air, hatch, heater, humidity, mister, turner } from "../src/main"

// I2C is on the board's own pins: SDA on 6, and SCL on 7.
const chip = sht4x()
air.wire(chip.temperature)
humidity.wire(chip.humidity)
hatch.wire(pins.P4)

// MOSFET modules conduct on a high input.
heater.wire(digitalOut(pins.P0))
mister.wire(digitalOut(pins.P1))
turner.wire(digitalOut(pins.P3))

startNetwork()
