// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { configureHardware } from "@devicescript/servers"
import { dht22, digitalOut, ds18b20, ds3231, oneWire } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { air, hide, humidity, lamp, mat, mister, time } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P21, pinSCL: pins.P22 } })

time.wire(ds3231(), networkTime())

hide.wire(ds18b20(oneWire({ data: pins.P19, drive: pins.P23 })))

const chip = dht22({ data: pins.P32, drive: pins.P33 })
air.wire(chip.temperature)
humidity.wire(chip.humidity)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mat.wire(digitalOut(pins.P25, { activeLow: true }))
lamp.wire(digitalOut(pins.P26, { activeLow: true }))
mister.wire(digitalOut(pins.P27, { activeLow: true }))

startNetwork()
