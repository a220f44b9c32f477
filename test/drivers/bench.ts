// One firmware with every driver under the real supervisors, on a simulated Pico.
import { boardDefinition } from "../../tools/boards/definition"
import { Trial } from "../../sim/trial/trial"
import { packageRoot } from "../../tools/compile/compile"

const ORDERS = ["on", "dim", "off", "killAtEveryMoment", "alerts", "noAlerts", "panic"] as const
const ORDER_PIN = 28
export const PINS = { door: 2, button: 3, soil: 26, pot: 27, heater: 10, fan: 11 }

const SOURCE = `
import * as ds from "@devicescript/core"
import { configureHardware, startLightBulb } from "@devicescript/servers"
import { pins } from "@dsboard/pico"
import { actor, actuator, addToLink, clearAlert, raiseAlert, sensor, SensorDriver, sleep, startFirmware } from "weensy"
import { aht20, analogIn, bh1750, digitalIn, digitalOut, pwmOut, sht3x, statusScreen } from "weensy/drivers"
import { allSensors } from "weensy/src/parts/sensor"
import { readPin } from "weensy/src/drivers/hardware"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

function watched(name: string, driver: SensorDriver) {
    const calibrate = (value: number) => {
        console.log(name + " " + value)
        return value
    }
    const part = sensor(name, { unit: "", range: [-100, 200000], calibrate })
    part.wire(driver)
    return part
}
const sht = sht3x({ address: 0x45 })
const aht = aht20()
const shtTemperature = watched("shtTemperature", sht.temperature)
watched("shtHumidity", sht.humidity)
const ahtTemperature = watched("ahtTemperature", aht.temperature)
watched("ahtHumidity", aht.humidity)
watched("light", bh1750())
watched("door", digitalIn(pins.GP2, { activeLow: true, debounceMs: 50 }))
watched("button", digitalIn(pins.GP3))
watched("soil", analogIn(pins.GP26, { calibration: [[0.75, 0], [0.25, 100], [0.5, 20]] }))
watched("pot", analogIn(pins.GP27, { valid: [0, 1] }))

const heater = actuator("heater")
const fan = actuator("fan")
const lamp = actuator("lamp", { levels: true })
heater.wire(digitalOut(pins.GP10, { activeLow: true }))
fan.wire(digitalOut(pins.GP11))
lamp.wire(pwmOut(startLightBulb({ pin: pins.GP15, dimmable: true })))

function shown(name: string, unit: string, value: number, urge: number) {
    return { name, unit, value: () => value, urge: () => urge, isComfortable: () => urge === 0 }
}
const needs = () => [
    shown("temperature", "°C", 21.46, 0),
    shown("humidity", "%", 91, 0.5),
    shown("soil", "%", undefined, 0),
    shown("a very long name for light", "lx", 123456.7, 1),
    shown("тепло 温", "°C", -0.04, 0),
]
addToLink(statusScreen({ needs }))
addToLink(Object.assign(statusScreen({ address: 0x3d, height: 32 }), { id: "small" }))

async function obey(order: string) {
    if (order === "panic") ds._panic(1)
    if (order === "alerts") {
        raiseAlert("pump", "the tank is empty")
        raiseAlert("heater", "it has no effect, and this text runs on for far more than three lines")
    } else if (order === "noAlerts") {
        clearAlert("pump")
        clearAlert("heater")
    } else if (order === "killAtEveryMoment") {
        for (let afterMs = 0; afterMs < 260; afterMs += afterMs < 24 ? 1 : 12) {
            for (const victim of [shtTemperature, ahtTemperature]) {
                const child = victim.place() as unknown as { backoff(firstMs: number, longestMs: number): void }
                child.backoff(100, 100)
                victim.kill()
                await sleep(50)
                while (!victim.isRunning()) await sleep(1)
                await sleep(afterMs)
                victim.kill()
                await sleep(1100)
            }
        }
        console.log("killed 1")
    } else {
        for (const output of [heater, fan, lamp]) output.command(order === "on" ? 1 : order === "dim" ? 0.25 : 0)
    }
}
const mind = actor<number, undefined>({
    init: self => {
        self.sendEvery(500, undefined)
        return 0
    },
    handle: async last => {
        const code = Math.round(16 * readPin(pins.GP28, ds.GPIOMode.AnalogIn))
        if (code !== last && code > 0 && code <= ${ORDERS.length}) await obey(${JSON.stringify(ORDERS)}[code - 1])
        return code
    },
})
startFirmware({ outputs: [heater, fan, lamp], inputs: allSensors(), mind })
`

/** A firmware whose sensors log each reading as their name and a number. */
export class LoggingTrial extends Trial {
    constructor(board: string, source: string) {
        super(packageRoot, "bench-board.ts", boardDefinition(board), { files: { "bench-board.ts": source } })
    }

    /** Runs on, and gives what happened meanwhile. */
    watch(durationMs: number) {
        const start = this.telemetry.length
        this.run(durationMs)
        const events = this.telemetry.slice(start)
        const logged = events.flatMap(event => (event.kind === "log" ? [event.text.split(" ")] : []))
        return {
            readings: (name: string) => logged.filter(([part]) => part === name).map(([, value]) => Number(value)),
            crashes: (name: string) =>
                events.flatMap(event => (event.kind === "exit" && event.id === name ? [event.message] : [])),
            lines: logged.map(words => words.join(" ")),
            alerts: events.flatMap(event => (event.kind === "alert" ? [event.name] : [])),
            cleared: events.flatMap(event => (event.kind === "clear" ? [event.name] : [])),
        }
    }

    /** The reading after a sensor has had time to see a value. */
    read(name: string, value: number) {
        this.set(name, value)
        return this.watch(11_000).readings(name).at(-1)
    }
}

export class Bench extends LoggingTrial {
    constructor() {
        super("pico", SOURCE)
        this.set("soil", 50)
    }

    order(order: (typeof ORDERS)[number]) {
        this.hardware.inputs.set(ORDER_PIN, (ORDERS.indexOf(order) + 1) / 16)
    }
}
