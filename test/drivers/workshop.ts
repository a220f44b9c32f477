// Firmware with the probes, converters and clock, under the real supervisors.
import { addressOf, romWithSerial } from "../../tools/boards/one-wire-address"
import { LoggingTrial } from "./bench"

export const ADDRESSES = [0x31edd2a, 0x31edd2b, 0xffffffffffff, 7, 9].map(serial => addressOf(romWithSerial(serial)))

/** `watched(name, driver)` makes a sensor that logs its readings. */
export function workshop(board: string, wiring: string) {
    return `
import * as ds from "@devicescript/core"
import { configureHardware } from "@devicescript/servers"
import { pins } from "@dsboard/${board}"
import { actor, actuator, allActuators, allSensors, sensor, SensorDriver, sleep, startFirmware } from "weensy"
import { ads1115, bme280, button, dht22, ds18b20, ds2482, ds3231, hcsr04, listAddresses, max31855, max31865, max6675,
    ntc, oneWire, pcf8574, pulseRate, scd4x, sht4x } from "weensy/drivers"

function watched(name: string, driver: SensorDriver) {
    const calibrate = (value: number) => {
        console.log(name + " " + value)
        return value
    }
    const part = sensor(name, { unit: "", range: [-100000, 100000], stuckAfterMs: Infinity, calibrate })
    part.wire(driver)
    return part
}
let tick = () => {}
${wiring}
const mind = actor<void, void>({ init: self => { self.sendEvery(1000, undefined) }, handle: () => { tick() } })
startFirmware({ outputs: allActuators(), inputs: allSensors(), mind })`
}

export const PROBES = `
const wire = oneWire({ data: DATA, drive: DRIVE })
watched("beer", ds18b20(wire, { address: "${ADDRESSES[0]}" }))
watched("fridge", ds18b20(wire, { address: "${ADDRESSES[1]}" }))
watched("room", ds18b20(wire, { address: "${ADDRESSES[2]}" }))`

export const ON_I2C = `
const bridge = ds2482()
watched("tank", ds18b20(bridge, { address: "${ADDRESSES[3]}" }))
watched("roof", ds18b20(bridge, { address: "${ADDRESSES[4]}" }))
const bme = bme280(), sht = sht4x(), scd = scd4x(), adc = ads1115(), expander = pcf8574()
watched("bmeTemperature", bme.temperature)
watched("bmeHumidity", bme.humidity)
watched("pressure", bme.pressure)
watched("shtTemperature", sht.temperature)
watched("shtHumidity", sht.humidity)
watched("scdTemperature", scd.temperature)
watched("co2", scd.co2)
watched("volts", adc.input(0))
watched("acidity", adc.input(3, { fullScaleVolts: 2.048, calibration: [[2, 4], [1, 10]], valid: [0.5, 2.04] }))
const float = watched("float", expander.input(7))
const pump = actuator("pump"), valve = actuator("valve")
pump.wire(expander.output(0))
valve.wire(expander.output(5))
tick = () => {
    pump.command(float.value() === 1 ? 1 : 0)
    valve.command(1)
}`

const ON_SPI = `${PROBES.replace("DATA", "pins.P4").replace("DRIVE", "pins.P25")}
watched("alone", ds18b20(oneWire({ data: pins.P35, drive: pins.P13 })))
const dht = dht22({ data: pins.P21, drive: pins.P26 })
watched("dhtTemperature", dht.temperature)
watched("dhtHumidity", dht.humidity)
watched("depth", hcsr04({ trigger: pins.P27, echo: pins.VP, heightCm: 398 }))
watched("flow", pulseRate(pins.VN, { pulsesPerLitre: 450 }))
watched("kiln", max31855({ sck: pins.P18, miso: pins.P19, cs: pins.P22 }))
watched("smoker", max6675({ sck: pins.P18, miso: pins.P19, cs: pins.P32 }))
watched("mash", max31865({ sck: pins.P18, miso: pins.P19, mosi: pins.P23, cs: pins.P33, ohms: 1000, wires: 3 }))
watched("floor", ntc(pins.P34, { beta: 3950 }))`

export const spiBench = () => new LoggingTrial("esp32_devkit_c", workshop("esp32_devkit_c", ON_SPI))

/** The options that are there for an ESP32. The thermistor's points are those of a converter that ends at 2.9 V. */
const CORRECTED = `
watched("corrected", ntc(pins.GP26, { beta: 3950, calibration: [[0.3772, 10], [0.7437, 40]] }))
watched("fastFlow", pulseRate(pins.GP16, { pulsesPerLitre: 450, fastSampling: true }))`

export const correctedBench = () => new LoggingTrial("pico", workshop("pico", CORRECTED))

export const i2cBench = () =>
    new LoggingTrial(
        "pico",
        workshop("pico", `configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })${ON_I2C}`),
    )
