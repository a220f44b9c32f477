// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { configureHardware, startLightBulb } from "@devicescript/servers"
import { digitalIn, digitalOut, ds18b20, ds3231, oneWire, pwmOut } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { doser, feed, heater, high, light, low, pump, time, topUp, water } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P8, pinSCL: pins.P9 } })

time.wire(ds3231(), networkTime())

water.wire(ds18b20(oneWire({ data: pins.P13, drive: pins.P11 })))
// The low float closes as it falls, and the high one opens as it rises. So a cut wire never adds water.
low.wire(digitalIn(pins.P21, { activeLow: true }))
high.wire(digitalIn(pins.P16, { pull: "up" }))
feed.wire(pins.P18)

light.wire(pwmOut(startLightBulb({ pin: pins.P10, dimmable: true })))

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
pump.wire(digitalOut(pins.P4, { activeLow: true }))
heater.wire(digitalOut(pins.P5, { activeLow: true }))
topUp.wire(digitalOut(pins.P6, { activeLow: true }))
doser.wire(digitalOut(pins.P7, { activeLow: true }))

startNetwork()
