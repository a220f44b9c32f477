import * as ds from "@devicescript/core"
import { sleep } from "../kernel/wait"
import { OutputDriver } from "../parts/actuator"
import { allSensors, SensorDriver } from "../parts/sensor"
import { drivePin, Pin, readPin } from "./hardware"
import { declareUse } from "./use"

/** How a switch or a contact is wired to its pin. */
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

interface WatchedPin {
    driver: SensorDriver
    pin: Pin
    mode: ds.GPIOMode
    /** At the latest reading. */
    level?: number
}

/** With the time for a level to settle, a change is known within a tenth of a second. */
const WATCH_EVERY_MS = 50
const SAMPLE_MS = 2
const MOST_BOUNCES = 50

let watched: WatchedPin[]

/** One fiber serves all contacts. It only has their sensors read out of turn, so a fault is still theirs to tell. */
async function watchPins(): Promise<void> {
    while (true) {
        await sleep(WATCH_EVERY_MS)
        for (const each of watched) {
            if (readPin(each.pin, each.mode) === each.level) continue
            each.level = 1 - each.level
            for (const part of allSensors()) if (part.driver() === each.driver) part.readSoon()
        }
    }
}

/** Only a pin that has been read well, as a throw in that fiber would end the program. */
function watch(pin: WatchedPin, level: number): void {
    if (!watched) {
        watched = []
        watchPins.start()
    }
    if (pin.level === undefined) watched.push(pin)
    pin.level = level
}

/** A switch or a contact, as 0 or 1. A change is read at once, whatever the sensor's period. */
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
            watch(own, level)
            return options?.activeLow ? 1 - level : level
        },
    }
    const own: WatchedPin = { driver, pin, mode }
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
