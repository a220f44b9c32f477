// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { configureHardware, startLightBulb } from "@devicescript/servers"
import { digitalIn, digitalOut, ds18b20, ds3231, oneWire, pwmOut } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { doser, feed, heater, high, light, low, pump, time, topUp, water } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P21, pinSCL: pins.P22 } })

time.wire(ds3231(), networkTime())

water.wire(ds18b20(oneWire({ data: pins.P19, drive: pins.P23 })))
// The low float closes as it falls, and the high one opens as it rises. So a cut wire never adds water.
low.wire(digitalIn(pins.P32, { activeLow: true }))
high.wire(digitalIn(pins.P18, { pull: "up" }))
feed.wire(pins.P13)

light.wire(pwmOut(startLightBulb({ pin: pins.P4, dimmable: true })))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P25, { activeLow: true }))
heater.wire(digitalOut(pins.P26, { activeLow: true }))
topUp.wire(digitalOut(pins.P27, { activeLow: true }))
doser.wire(digitalOut(pins.P33, { activeLow: true }))

startNetwork()
