// What `weensy check` reads: straight from the drivers, with none of a sensor's checks or filters.
import * as ds from "@devicescript/core"
import { AnalogInOptions, rawReading } from "../drivers/analog"
import { Pin, readPin } from "../drivers/hardware"
import { transfer } from "../drivers/i2c"
import { search } from "../drivers/list-addresses"
import { OneWire } from "../drivers/one-wire"
import { sleep } from "../kernel/wait"
import { allSensors, SensorDriver } from "../parts/sensor"

/** What the drivers that the host asks about have. */
type Driver = SensorDriver & AnalogInOptions & { pin?: Pin; wire?: OneWire }

/** @devsNative GPIO */
declare let GPIO: Record<string, Pin>

/** The others are reserved. */
const FIRST_ADDRESS = 0x08
const LAST_ADDRESS = 0x77

const opened: SensorDriver[] = []

/** The host does not count those that are worked out from others. */
function sensorAt(place: number): ReturnType<typeof allSensors>[number] {
    return allSensors().filter(each => !each.isDerived())[place]
}

function driverAt(place: number): Driver {
    return sensorAt(place).driver()
}

export async function readValue(place: number): Promise<number> {
    const driver = driverAt(place)
    if (!opened.includes(driver)) {
        if (driver.open) await driver.open()
        opened.push(driver)
    }
    const value = await driver.read()
    const calibrate = sensorAt(place).declaration().calibrate
    return calibrate ? calibrate(value) : value
}

/** Of an analogue probe, before its calibration: the share of a pin's full scale, or a converter's volts. */
export async function readRaw(place: number): Promise<number> {
    const driver = driverAt(place)
    if (driver.pin) return rawReading(driver.pin)
    const bare = Object.assign({}, driver) as Driver
    bare.calibration = undefined
    bare.valid = [-Infinity, Infinity]
    return await bare.read()
}

export function readLevel(label: string, isPulledUp: boolean): number {
    return readPin(GPIO[label], isPulledUp ? ds.GPIOMode.InputPullUp : ds.GPIOMode.InputPullDown)
}

/** By a read, as a write could switch an expander's relays. */
export async function answeringAddresses(): Promise<number[]> {
    const found: number[] = []
    for (let address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++) {
        if (await transfer(address, hex``, Buffer.alloc(1))) found.push(address)
        await sleep(0)
    }
    return found
}

/** The addresses on the 1-Wire line of a DS18B20. */
export async function probesBeside(place: number): Promise<string[]> {
    return await search(driverAt(place).wire)
}
