// A module that is unplugged never answers, and the runtime would wait for ever: the actor's deadline ends that.
import * as ds from "@devicescript/core"
import { OutputDriver } from "../parts/actuator"
import { SensorDriver } from "../parts/sensor"
import { declareUse } from "./use"

/**
 * Any Jacdac sensor: `jacdacSensor(new ds.Temperature())`. A reading of true or false gives 1 or 0; `toNumber` scales
 * a reading, or picks from one with several fields.
 */
export function jacdacSensor<Reading>(
    role: ds.Role & { reading: ds.Register<Reading> },
    toNumber?: (reading: Reading) => number,
): SensorDriver {
    const driver: SensorDriver = {
        read: async () => {
            const reading = await role.reading.read()
            const value = toNumber ? toNumber(reading) : reading
            if (typeof value === "boolean") return value ? 1 : 0
            if (typeof value !== "number")
                throw new Error("the reading is not a number; give jacdacSensor a function that makes it one")
            return value
        },
    }
    declareUse(driver, { driver: "jacdacSensor", role })
    return driver
}

/** A Jacdac relay module. Commands are not acknowledged, so each is read back. */
export function jacdacRelay(role: ds.Relay): OutputDriver {
    const driver: OutputDriver = {
        write: async level => {
            await role.enabled.write(level > 0)
            if (!!(await role.enabled.read()) !== level > 0) throw new Error("the relay did not switch")
        },
    }
    declareUse(driver, { driver: "jacdacRelay", role })
    return driver
}
