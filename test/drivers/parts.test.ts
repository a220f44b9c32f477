import { describe, expect, test } from "vitest"
import type { Bme280, Dht22, Hcsr04, Pcf8574 } from "../../sim/chips"
import { wiringFaults } from "../../tools/boards/checks"
import { correctedBench, i2cBench, spiBench } from "./workshop"

const benches = { spi: spiBench, i2c: i2cBench, corrected: correctedBench }

describe("healthy parts", () => {
    test.each<[keyof typeof benches, Record<string, [tolerance: number, ...values: number[]]>]>([
        ["spi", {
            beer: [0, -55, -0.0625, 0, 85], fridge: [0, 125, 4.5, 85.0625, 0], room: [0, 25.0625, -10.125, 1, 2], alone: [0, 0, 85, -25.0625, 56.5],
            dhtTemperature: [0, -40, -0.1, 0, 80], dhtHumidity: [0, 0.1, 65.2, 100, 51.2],
            depth: [0.15, 1, 200.5, 380, 396], flow: [0.3, 0, 1, 30, 120],
            kiln: [0, -250, -0.25, 0, 1600], smoker: [0, 0.25, 25, 600.75, 1023.75], mash: [0.05, -50, 0, 66.6, 550], floor: [0.1, -20, 0, 25, 90],
        }],
        ["i2c", {
            tank: [0, -55, 0, 85, 21.5], roof: [0, 125, -0.5, 3, 85],
            bmeTemperature: [0.001, -40, 0, 25.08, 85], bmeHumidity: [0.01, 0, 33.3, 80, 100], pressure: [0.01, 300, 950, 1006.53, 1100],
            shtTemperature: [0.002, -40, 0, 21.37, 125], shtHumidity: [0.002, 0, 48.6, 99, 100],
            scdTemperature: [0.002, -10, 0, 25, 60], co2: [0, 400, 1234, 5000, 40_000],
            volts: [0.0001, 0, -0.01, 1.5, 3.3], acidity: [0.001, 4, 6.8, 7, 10], float: [0, 0, 1, 0, 1],
        }],
        ["corrected", {
            corrected: [0.1, -10, 0, 25, 50], fastFlow: [0.1, 0, 1, 30, 120],
        }],
    ])("on %s all read at once, each over its range, at no time that a data sheet forbids", (bus, parts) => {
        const bench = benches[bus]()
        expect(wiringFaults(bench.wiring)).toEqual([])
        for (let round = 1; round <= 4; round++) {
            for (const [name, values] of Object.entries(parts)) bench.set(name, values[round])
            const seen = bench.watch(16_000)
            for (const [name, values] of Object.entries(parts)) {
                expect(Math.abs(seen.readings(name).at(-1) - values[round]), `${name} at ${values[round]}`).toBeLessThanOrEqual(values[0])
            }
        }
        const chips = [...bench.rig.chips, ...Object.keys(parts).map(name => bench.rig.chipOf(name))]
        expect(chips.filter(chip => chip?.refusals).map(chip => chip.constructor.name)).toEqual([])
        expect(bench.telemetry.filter(event => event.kind === "exit" || event.kind === "alert")).toEqual([])
    }) // prettier-ignore

    test.each([
        [{ wait: 20, greeting: 75, low: 48, zero: 22, one: 68 }, false],
        [{ wait: 200, greeting: 85, low: 55, zero: 30, one: 75 }, true],
    ])(
        "a DHT22 is read at either end of its timing, and with either kind of minus (%#)",
        (timesUs, sendsTwosComplement) => {
            const bench = spiBench()
            Object.assign(bench.rig.chipOf("dhtTemperature") as Dht22, { timesUs, sendsTwosComplement, humidity: 76.7 })
            expect(bench.read("dhtTemperature", -10.1)).toBe(-10.1)
        },
    )

    test("a thermistor at the resistance of its maker's table reads that temperature", () => {
        const bench = spiBench()
        bench.hardware.inputs.set(34, 10_000 / (10_000 + 3588))
        expect(bench.watch(2000).readings("floor")[0]).toBeCloseTo(50, 1)
    })

    test("two points correct a thermistor for a converter that ends at 2.9 V", () => {
        const bench = correctedBench()
        bench.hardware.inputs.set(26, ((3.3 / 2.9) * 10_000) / (10_000 + 3588))
        expect(bench.watch(6000).readings("corrected")[0]).toBeCloseTo(50, 0)
    })

    test("a DHT22's frame with zeros for the humidity is refused, and one with zeros for 0 °C is not", () => {
        const bench = spiBench()
        bench.set("dhtHumidity", 40)
        expect(bench.read("dhtTemperature", 0)).toBe(0)
        bench.set("dhtTemperature", 21)
        bench.read("dhtHumidity", 0)
        const seen = bench.watch(20_000)
        expect([seen.readings("dhtHumidity"), seen.crashes("dhtHumidity")[0]]).toEqual([[], "DHT22: no result"])
    })

    test("an echo from a little under the floor is an empty tank", () => {
        const bench = spiBench()
        ;(bench.rig.chipOf("depth") as Hcsr04).distance = 400
        expect(bench.watch(2000).readings("depth")[0]).toBe(0)
    })
})

describe("a faulty part", () => {
    test.each<["spi" | "i2c", string, [part: string, fault: string, message: RegExp][]]>([
        ["spi", "room", [
            ["beer", "absent", /DS18B20: no probe has this address/], ["fridge", "corrupt", /DS18B20: bad CRC/], ["alone", "absent", /DS18B20: no answer/],
            ["dhtHumidity", "absent", /DHT22: no answer/], ["depth", "absent", /HC-SR04: no answer/],
            ["kiln", "absent", /MAX31855: no answer/], ["smoker", "absent", /MAX6675: no answer/], ["mash", "absent", /MAX31865: no answer/],
        ]],
        ["spi", "room", [
            ["beer", "brownout", /85 °C from power-on/], ["alone", "short", /DS18B20: all zeros/],
            ["dhtHumidity", "corrupt", /DHT22: bad checksum/], ["depth", "open", /HC-SR04: no echo/],
            ["kiln", "open", /MAX31855: the thermocouple is open/], ["smoker", "open", /MAX6675: the thermocouple is open/], ["mash", "open", /the probe is open/],
        ]],
        ["spi", "room", [
            ["dhtHumidity", "short", /DHT22: no answer/], ["depth", "wedged", /HC-SR04: no answer/],
            ["kiln", "short", /shorted to ground/], ["smoker", "brownout", /MAX6675: no answer/], ["mash", "short", /the probe is shorted/],
        ]],
        ["i2c", "roof", [
            ["tank", "absent", /no probe has this address/], ["pressure", "absent", /BME280 at 0x76: no/], ["shtHumidity", "corrupt", /SHT4x at 0x44: bad CRC/],
            ["co2", "corrupt", /SCD4x at 0x62: bad CRC/], ["volts", "absent", /ADS1115 at 0x48: no/],
        ]],
        ["i2c", "shtHumidity", [["tank", "short", /DS2482 at 0x18: the data wire is shorted/], ["volts", "wedged", /ADS1115 at 0x48: stays busy/]]],
    ])("on %s gives no reading, says why, harms no other, and recovers (%#)", (bus, sound, faults) => {
        const bench = benches[bus]()
        for (const [name, value] of [["floor", 20], ["acidity", 7]] as const) bench.set(name, value)
        bench.watch(12_000)
        for (const [name, fault] of faults) Object.assign(bench.rig.chipOf(name), { fault })
        bench.watch(2000)
        const broken = bench.watch(75_000)
        for (const [name, , message] of faults) {
            expect([name, broken.readings(name), broken.alerts.includes(name)]).toEqual([name, [], true])
            expect(broken.crashes(name).at(-1)).toMatch(message)
            bench.rig.chipOf(name).fault = undefined
        }
        expect([broken.crashes(sound), broken.readings(sound).length > 9]).toEqual([[], true])
        const mended = bench.watch(45_000)
        expect(faults.filter(([name]) => mended.readings(name).length === 0)).toEqual([])
    }) // prettier-ignore

    test.each([0, 1])("a thermistor whose pin is at %i is open or shorted, and is no temperature", level => {
        const bench = spiBench()
        bench.hardware.inputs.set(34, level)
        expect(bench.watch(2000).crashes("floor")[0]).toMatch(/open or shorted/)
    })

    test("a chip that stops measuring, or loses power for a moment, is set going again", () => {
        const bench = i2cBench()
        bench.watch(12_000)
        for (const name of ["co2", "pressure", "shtHumidity"]) bench.rig.chipOf(name).fault = "wedged"
        for (const round of [50, 60]) {
            for (const name of ["scdTemperature", "bmeHumidity", "shtHumidity", "tank"]) bench.set(name, round)
            const seen = bench.watch(35_000)
            for (const name of ["scdTemperature", "bmeHumidity", "shtHumidity", "tank"]) {
                expect(seen.readings(name).at(-1), name).toBeCloseTo(round, 1)
            }
            for (const chip of bench.rig.chips) chip.powerCycle()
        }
    })

    test("a BMP280 that was sold as a BME280 is named, and an input past its scale is no reading", () => {
        const bench = i2cBench()
        ;(bench.rig.chipOf("pressure") as Bme280).id = 0x58
        bench.set("volts", 5)
        const seen = bench.watch(3000)
        expect(seen.crashes("pressure")[0]).toMatch(/perhaps a BMP280/)
        expect(seen.crashes("volts")[0]).toMatch(/over its full scale/)
        expect(seen.crashes("acidity")[0]).toMatch(/open or shorted/)
    })
})

describe("a PCF8574", () => {
    const lowPins = (chip: Pcf8574) => [0, 1, 2, 3, 4, 5, 6, 7].filter(pin => chip.pullsLow(pin))

    test("switches each relay by itself, and never holds an input low", () => {
        const bench = i2cBench()
        const chip = bench.rig.chipOf("pump") as Pcf8574
        const seen = [0, 1, 0].map(level => (bench.read("float", level), lowPins(chip)))
        expect(seen).toEqual([[5], [0, 5], [5]])
    })

    test("whose pin does not follow fails its actuator", () => {
        const bench = i2cBench()
        bench.watch(3000)
        bench.rig.chipOf("pump").fault = "wedged"
        bench.set("float", 1)
        expect(bench.watch(11_000).crashes("pump")[0]).toMatch(/PCF8574 at 0x20: a pin does not follow/)
    })
})

describe("an I2C bus", () => {
    test("that stops the VM for a second at each transfer is tried once in ten seconds, and used again when it is free", () => {
        const bench = i2cBench()
        bench.watch(12_000)
        const stallsAtMs: number[] = []
        for (const chip of bench.rig.chips) chip.fault = "absent"
        bench.hardware.onTransfer = () => stallsAtMs.push((bench.vm.nowMs += 1000))
        bench.watch(60_000)
        expect(stallsAtMs.length).toBeGreaterThan(3)
        expect(Math.min(...stallsAtMs.slice(1).map((atMs, index) => atMs - stallsAtMs[index]))).toBeGreaterThan(10_000)
        for (const chip of bench.rig.chips) chip.fault = undefined
        bench.hardware.onTransfer = undefined
        expect(bench.watch(45_000).readings("pressure")).not.toEqual([])
    })
})
