// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { configureHardware } from "@devicescript/servers"
import { digitalOut, ds3231, scd4x } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { blower, co2, fan, humidity, lamp, mister, time } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P21, pinSCL: pins.P22 } })

time.wire(ds3231(), networkTime())

const chip = scd4x()
humidity.wire(chip.humidity)
co2.wire(chip.co2)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mister.wire(digitalOut(pins.P25, { activeLow: true }))
blower.wire(digitalOut(pins.P26, { activeLow: true }))
fan.wire(digitalOut(pins.P27, { activeLow: true }))
lamp.wire(digitalOut(pins.P33, { activeLow: true }))

startNetwork()
