// Which pin is which part, on an ESP32-S3 DevKitM.
import { pins } from "@dsboard/esp32s3_devkit_m"
import { configureHardware } from "@devicescript/servers"
import { digitalOut, ds18b20, ds3231, oneWire, sht4x } from "weensy/drivers"
import { networkTime, startNetwork } from "weensy/net"
import { air, hide, humidity, lamp, mat, mister, time } from "../src/main"

configureHardware({ i2c: { pinSDA: pins.P8, pinSCL: pins.P9 } })

time.wire(ds3231(), networkTime())

hide.wire(ds18b20(oneWire({ data: pins.P13, drive: pins.P11 })))

// This chip cannot drive a DHT22. An SHT40 or SHT41 takes its place, on I2C beside the clock.
const chip = sht4x()
air.wire(chip.temperature)
humidity.wire(chip.humidity)

// Most relay boards close on a low input. If yours closes on a high one, remove activeLow.
mat.wire(digitalOut(pins.P4, { activeLow: true }))
lamp.wire(digitalOut(pins.P5, { activeLow: true }))
mister.wire(digitalOut(pins.P6, { activeLow: true }))

startNetwork()
