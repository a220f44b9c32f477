// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { configureHardware } from "@devicescript/servers"
import { digitalOut, sht4x } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { air, fan, humidity } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P8, pinSCL: pins.P9 } })

humidity.wire(sht4x().humidity)
air.wire(pins.P18)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
fan.wire(digitalOut(pins.P4, { activeLow: true }))

startNetwork()
