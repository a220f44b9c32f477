// Which pin is which part, on an ESP32-DevKitC.
import { pins } from "@dsboard/esp32_devkit_c"
import { configureHardware } from "@devicescript/servers"
import { digitalOut, sht4x } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { air, hatch, heater, humidity, mister, turner } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P21, pinSCL: pins.P22 } })

const chip = sht4x()
air.wire(chip.temperature)
humidity.wire(chip.humidity)
hatch.wire(pins.P32)

// MOSFET modules conduct on a high input.
heater.wire(digitalOut(pins.P25))
mister.wire(digitalOut(pins.P26))
turner.wire(digitalOut(pins.P27))

startNetwork()
