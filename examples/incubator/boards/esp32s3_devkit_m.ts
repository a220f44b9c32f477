// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { configureHardware } from "@devicescript/servers"
import { digitalOut, sht4x } from "weensy/drivers"
import { startNetwork } from "weensy/net"
import { air, hatch, heater, humidity, mister, turner } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P8, pinSCL: pins.P9 } })

const chip = sht4x()
air.wire(chip.temperature)
humidity.wire(chip.humidity)
hatch.wire(pins.P10)

// MOSFET modules conduct on a high input.
heater.wire(digitalOut(pins.P4))
mister.wire(digitalOut(pins.P5))
turner.wire(digitalOut(pins.P6))

startNetwork()
