// A device with one of everything that the check tries.
import { addressOf, romWithSerial } from "../../tools/boards/one-wire-address"
import { smallProject } from "../support/small-project"

export const ADDRESSES = [1, 2].map(serial => addressOf(romWithSerial(serial)))

const MAIN = `import { actuator, sensor, startFirmware } from "weensy"
import { button } from "weensy/drivers"
export const beer = sensor("beer", { unit: "°C", range: [0, 50], typical: 18 })
export const roomAir = sensor("room air", { unit: "°C", range: [0, 50], typical: 20 })
export const damp = sensor("damp", { unit: "%", range: [0, 100] })
export const soil = sensor("soil", { unit: "%", range: [0, 100] })
export const float = sensor("float", { unit: "", range: [0, 1] })
export const stop = button("stop", { press: () => {} })
export const heater = actuator("heater", { minOffMs: 60_000, unlimited: true })
export const pump = actuator("pump", { maxRunMs: 600 })
export const air = actuator("air", { safe: 1 })
startFirmware({ outputs: [heater, pump, air], inputs: [beer, roomAir, damp, soil, float], mind: [] })
`

const WIRING = `import "weensy/rp2040"
import { pins } from "@dsboard/pico"
import { configureHardware } from "@devicescript/servers"
import { analogIn, digitalIn, digitalOut, ds18b20, oneWire, sht4x } from "weensy/drivers"
import { air, beer, damp, float, heater, pump, roomAir, soil, stop } from "../src/main"
configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })
const wire = oneWire({ data: pins.GP16, drive: pins.GP19 })
beer.wire(ds18b20(wire, { address: "${ADDRESSES[0]}" }))
roomAir.wire(ds18b20(wire, { address: "${ADDRESSES[1]}" }))
const chip = sht4x()
damp.wire(chip.humidity)
soil.wire(analogIn(pins.GP26, { calibration: [[0.7, 0], [0.3, 100]] }))
float.wire(digitalIn(pins.GP14))
stop.wire(pins.GP15)
heater.wire(digitalOut(pins.GP10, { activeLow: true }))
pump.wire(digitalOut(pins.GP11))
air.wire(digitalOut(pins.GP12))
`

export const PINS = { heater: 10, pump: 11, air: 12 }

/** As the check points at the wiring's line that has this text. */
export const lineOf = (text: string) =>
    `boards/pico.ts:${WIRING.split("\n").findIndex(line => line.includes(text)) + 1}`

export const checkedProject = () => smallProject({ "src/main.ts": MAIN, "boards/pico.ts": WIRING })
