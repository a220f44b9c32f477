// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { configureHardware } from "@devicescript/servers"
import { digitalOut, sht4x } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { air, fan, humidity } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P21, pinSCL: pins.P22 } })

humidity.wire(sht4x().humidity)
air.wire(pins.P4)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
fan.wire(digitalOut(pins.P25, { activeLow: true }))

startNetwork()
