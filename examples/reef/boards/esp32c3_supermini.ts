// Which pin is which part, on an ESP32-C3 SuperMini.
import { pins } from "@dsboard/esp32c3_supermini"
import { startLightBulb } from "@devicescript/servers"
import { digitalIn, ds18b20, ds2482, ds3231, pcf8574, pwmOut } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { doser, feed, heater, high, light, low, pump, time, topUp, water } from "../src/main"

// I2C is on the board's own pins: SDA on 6, and SCL on 7.
time.wire(ds3231(), networkTime())

water.wire(ds18b20(ds2482()))
// The low float closes as it falls, and the high one opens as it rises. So a cut wire never adds water.
low.wire(digitalIn(pins.P3, { activeLow: true }))
high.wire(digitalIn(pins.P4, { pull: "up" }))
feed.wire(pins.P10)

light.wire(pwmOut(startLightBulb({ pin: pins.P0, dimmable: true })))

// The pins do not reach, so the relays are on an expander. They must close on a low input.
const relays = pcf8574()
pump.wire(relays.output(0))
heater.wire(relays.output(1))
topUp.wire(relays.output(2))
doser.wire(relays.output(3))

startNetwork()
