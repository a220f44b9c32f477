import * as ds from "@devicescript/core"
import { sleep } from "../kernel/wait"
import { OutputDriver } from "../parts/actuator"
import { SensorDriver } from "../parts/sensor"
import { drivePin, Pin, readPin } from "./hardware"
import { declareUse } from "./use"

export interface DigitalInOptions {
    /** A low pin reads as 1, as for a switch to ground. */
    activeLow?: boolean
    /** Default: towards the level that reads as 0, so that a cut wire does. */
    pull?: "up" | "down" | "none"
    /** How long a level must last to count. Default 20. */
    debounceMs?: number
}

interface DigitalOut extends OutputDriver {
    pin: Pin
    isActiveLow: boolean
}

const SAMPLE_MS = 2
const MOST_BOUNCES = 50

/** A switch or a contact, as 0 or 1. */
export function digitalIn(pin: Pin, options?: DigitalInOptions): SensorDriver {
    const pull = options?.pull ?? (options?.activeLow ? "up" : "down")
    const mode =
        pull === "up" ? ds.GPIOMode.InputPullUp : pull === "down" ? ds.GPIOMode.InputPullDown : ds.GPIOMode.Input
    const driver: SensorDriver = {
        read: async () => {
            // Brings the clock up to date, which stands still while a fiber runs.
            await sleep(1)
            let level = readPin(pin, mode)
            let sinceMs = ds.millis()
            let bounces = 0
            while (ds.millis() - sinceMs < (options?.debounceMs ?? 20)) {
                await sleep(SAMPLE_MS)
                if (readPin(pin, mode) === level) continue
                if (++bounces > MOST_BOUNCES) throw new Error("the input does not settle")
                level = 1 - level
                sinceMs = ds.millis()
            }
            return options?.activeLow ? 1 - level : level
        },
    }
    declareUse(driver, { driver: "digitalIn", pin, options })
    return driver
}

/** A relay or a transistor: on at any level above 0. The pin floats until its actuator first writes the safe level. */
export function digitalOut(pin: Pin, options?: { activeLow?: boolean }): OutputDriver {
    const driver: DigitalOut = { write: writeDigital, pin, isActiveLow: !!options?.activeLow }
    declareUse(driver, { driver: "digitalOut", pin, options })
    return driver
}

function writeDigital(this: DigitalOut, level: number): void {
    drivePin(this.pin, level > 0 !== this.isActiveLow)
}
