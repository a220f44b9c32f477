// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { digitalOut, ds18b20, ds3231, oneWire, sht4x } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { air, hide, humidity, lamp, mat, mister, time } from "../src/main"

// I2C is on the board's own pins: SDA on 6, and SCL on 7.
time.wire(ds3231(), networkTime())

hide.wire(ds18b20(oneWire({ data: pins.P4, drive: pins.P5 })))

// This chip cannot drive a DHT22. An SHT40 or SHT41 takes its place, on I2C beside the clock.
const chip = sht4x()
air.wire(chip.temperature)
humidity.wire(chip.humidity)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mat.wire(digitalOut(pins.P0, { activeLow: true }))
lamp.wire(digitalOut(pins.P1, { activeLow: true }))
mister.wire(digitalOut(pins.P3, { activeLow: true }))

startNetwork()
