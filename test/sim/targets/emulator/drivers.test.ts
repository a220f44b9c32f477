// Each driver with the stock Pico runtime on the emulator, against its simulated chip.
import { setImmediate as breathe } from "node:timers/promises"
import { describe, expect, test } from "vitest"
import { Ds3231 } from "../../../../sim/chips"
import { Pico } from "../../../../sim/targets/emulator/pico"
import { WiredParts } from "../../../../sim/targets/emulator/wired-parts"
import { wiringFaults } from "../../../../tools/boards/checks"
import { greeting, StreamDecoder } from "../../../../tools/serial/framing"
import { LoggingTrial } from "../../../drivers/bench"
import { ADDRESSES, ON_I2C, PROBES, workshop } from "../../../drivers/workshop"
import { compileSource } from "../../../support/firmware"
import { NEEDS_RUNTIME, picoWith, runtimeFiles } from "../../../support/pico"

const I2C = "configureHardware({ i2c: { pinSDA: pins.GP8, pinSCL: pins.GP9 } })"
const WIRE = PROBES.replace("DATA", "pins.GP16").replace("DRIVE", "pins.GP19")

function emulate(lines: string, values: Record<string, number | undefined>) {
    const source = `import "weensy/src/drivers/rp2040"${workshop("pico", lines)}`
    const { wiring } = new LoggingTrial("pico", source)
    expect(wiringFaults(wiring)).toEqual([])
    const outputs = {}
    const log: string[] = []
    const host = { readSensor: name => values[name], driveOutput: (name, level) => (outputs[name] = level) }
    const parts = new WiredParts(wiring, host, () => pico.nowMs())
    const pico: Pico = new Pico({
        ...picoWith(compileSource(source).bytecode),
        onPowerUp(chip) {
            parts.attach(chip)
            const decoder = new StreamDecoder({ onLine: line => log.push(line), onFrame() {} })
            chip.attachUsb(bytes => decoder.push(bytes))(greeting())
        },
    })
    pico.setPower(true)
    /** Gives what was logged meanwhile. */
    async function run(durationMs: number) {
        const [start, untilMs] = [log.length, pico.nowMs() + durationMs]
        while (pico.nowMs() < untilMs) await breathe(pico.runUntil(Math.min(untilMs, pico.nowMs() + 500)))
        return log.slice(start).map(line => line.replace(/^> /, ""))
    }
    /** Each sensor must have read its value, and no actor crashed. */
    async function expectReadings(durationMs: number, tolerances: Record<string, number> = {}) {
        const lines = await run(durationMs)
        expect(lines.filter(line => line.includes('"exit"'))).toEqual([])
        for (const [name, value] of Object.entries(values)) {
            const reading = Number(lines.findLast(line => line.startsWith(`${name} `))?.split(" ")[1])
            expect(Math.abs(reading - value), `${name} reads ${reading}`).toBeLessThanOrEqual(tolerances[name] ?? 0.02)
        }
        const chips = [...parts.bench.chips, ...Object.keys(values).map(name => parts.bench.chipOf(name))]
        expect(chips.filter(chip => chip?.refusals).map(chip => chip.constructor.name)).toEqual([])
    }
    return { bench: parts.bench, outputs, run, expectReadings }
}

describe.skipIf(!runtimeFiles())(`on the real runtime (${NEEDS_RUNTIME})`, { timeout: 3_600_000 }, () => {
    test("three DS18B20, a DHT22, an HC-SR04 and a flow meter share SPI with the heartbeat, and no press of a button is missed", async () => {
        const values = { beer: 18.5, fridge: -2.25, room: 85, warmth: -10.1, wetness: 65.2, depth: 120, flow: 30 }
        const pico = emulate(
            `${WIRE}
            const dht = dht22({ data: pins.GP0, drive: pins.GP3 })
            watched("warmth", dht.temperature)
            watched("wetness", dht.humidity)
            watched("depth", hcsr04({ trigger: pins.GP7, echo: pins.GP4 }))
            watched("flow", pulseRate(pins.GP20, { pulsesPerLitre: 450 }))
            button("key", { press: () => console.log("short"), longPress: () => console.log("long") }).wire(pins.GP10)`,
            values,
        )
        await pico.expectReadings(12_000, { depth: 0.15, flow: 0.1 })
        const presses = []
        for (const heldMs of [...Array(100).fill(100), 1300]) {
            pico.bench.set("key", 1)
            presses.push(...(await pico.run(heldMs)))
            pico.bench.set("key", 0)
            presses.push(...(await pico.run(107)))
        }
        expect(presses.filter(line => ["short", "long"].includes(line))).toEqual([...Array(100).fill("short"), "long"])
        Object.assign(values, { beer: undefined, warmth: NaN })
        expect((await pico.run(7000)).join("\n")).toMatch(/^(?=.*no probe has this address)(?=.*bad checksum)/s)
    })

    test("three MAX chips on one bus and a thermistor are read, and the addresses on a wire are listed", async () => {
        const values = { kiln: 1200.25, smoker: 110.5, mash: 66.6, floor: 31, beer: 1, fridge: 2, room: 3 }
        const pico = emulate(
            `${WIRE}
            listAddresses(wire)
            watched("kiln", max31855({ sck: pins.GP2, miso: pins.GP4, cs: pins.GP10 }))
            watched("smoker", max6675({ sck: pins.GP2, miso: pins.GP4, cs: pins.GP11 }))
            watched("mash", max31865({ sck: pins.GP2, miso: pins.GP4, mosi: pins.GP3, cs: pins.GP12 }))
            watched("floor", ntc(pins.GP28, { beta: 3950 }))`,
            values,
        )
        await pico.expectReadings(8000, { floor: 0.1, mash: 0.05 })
        const listed = (await pico.run(15_000))
            .filter(line => line.startsWith("DS18B20"))
            .map(line => line.slice(8, 26))
        expect(new Set(listed)).toEqual(new Set(ADDRESSES.slice(0, 3)))
    })

    test("the chips on I2C are read, the expander switches its relays, and the clock is set and read", async () => {
        const values = {
            tank: 61.5, roof: -3.5, bmeTemperature: 21.3, bmeHumidity: 44, pressure: 998.7, shtTemperature: -4, shtHumidity: 91,
            scdTemperature: 23, co2: 1234, volts: 1.234, acidity: 6.8, float: 1,
        } // prettier-ignore
        const pico = emulate(
            `${I2C}${ON_I2C}
            const clock = ds3231()
            async function copy() { await clock.write((await clock.read()) + 400 * 86400) }
            copy.start()`,
            values,
        )
        const clock = pico.bench.chips.find(chip => chip instanceof Ds3231)
        clock.utcMs = Date.UTC(2039, 1, 28, 23)
        await pico.expectReadings(14_000)
        expect(pico.outputs).toEqual({ pump: 1, valve: 1 })
        expect(new Date(clock.utcMs).toISOString()).toMatch(/^2040-04-03T23:00:1/)
    })
})
