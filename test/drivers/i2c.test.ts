import { describe, expect, test } from "vitest"
import type { Aht20, Sht3x } from "../../sim/chips"
import { crc8 } from "../../sim/chips/chip"
import { Bench } from "./bench"

describe("a healthy chip", () => {
    test.each([
        ["shtTemperature", [-40, -0.01, 21.37, 125], 0.002],
        ["shtHumidity", [0, 48.6, 100], 0.001],
        ["ahtTemperature", [-40, 21.37, 85], 0.0002],
        ["ahtHumidity", [0, 48.6, 99.9], 0.0001],
        ["light", [0, 500, 54_700, 120_000], 1],
    ])("gives %s over its whole range, to half a step", (name, values, tolerance) => {
        const bench = new Bench()
        for (const value of values) expect(Math.abs(bench.read(name, value) - value)).toBeLessThanOrEqual(tolerance)
    })

    test("is never spoken to at a time that its data sheet forbids", () => {
        const bench = new Bench()
        const seen = bench.watch(120_000)
        expect(bench.rig.chips.map(chip => chip.refusals)).toEqual([0, 0, 0, 0, 0])
        expect(bench.telemetry.filter(event => event.kind === "exit")).toEqual([])
        expect(seen.readings("ahtHumidity").length).toBeGreaterThan(20)
    })

    test("gets its full time on a slow board, whose clock stands still while a fiber runs", () => {
        const bench = new Bench()
        bench.hardware.onTransfer = () => (bench.vm.nowMs += 3)
        bench.set("light", 500)
        const readings = bench.watch(30_000).readings("light")
        expect(bench.rig.chips.map(chip => chip.refusals)).toEqual([0, 0, 0, 0, 0])
        expect(new Set(readings.map(Math.round))).toEqual(new Set([501]))
    })

    test("measures once for both of its sensors", () => {
        const bench = new Bench()
        const readings = bench.watch(120_000).readings("shtTemperature").length
        expect((bench.rig.chipOf("shtTemperature") as Sht3x).measurements).toBeLessThan(readings + 4)
    })

    test("may take longer than usual, and its old result is not taken for the new", () => {
        const bench = new Bench()
        ;(bench.rig.chipOf("ahtHumidity") as Aht20).measurementMs = 150
        bench.set("ahtHumidity", 75)
        expect(bench.watch(5000).readings("ahtHumidity")[0]).toBe(75)
    })
})

describe("a faulty chip", () => {
    test.each([
        ["shtTemperature", "absent", /SHT3x at 0x45: no (answer|result)/],
        ["shtHumidity", "corrupt", /SHT3x at 0x45: bad CRC/],
        ["shtTemperature", "hang", /no progress/],
        ["ahtTemperature", "absent", /AHT20 at 0x38: no (answer|result)/],
        ["ahtHumidity", "corrupt", /AHT20 at 0x38: bad CRC/],
        ["ahtHumidity", "hang", /no progress/],
        ["light", "absent", /BH1750 at 0x23: no (answer|result)/],
        ["light", "hang", /no progress/],
    ] as const)("%s, %s: gives no reading, calls a person, harms no other, and recovers", (name, fault, message) => {
        const bench = new Bench()
        bench.set(name, 50)
        bench.run(13_000)
        bench.rig.chipOf(name).fault = fault
        const broken = bench.watch(100_000)
        expect(broken.readings(name)).toEqual([])
        expect(broken.crashes(name).length).toBeGreaterThan(3)
        for (const crash of broken.crashes(name)) expect(crash).toMatch(message)
        expect(broken.alerts).toContain(name)
        expect(broken.readings("soil").length).toBeGreaterThan(18)

        bench.rig.chipOf(name).fault = undefined
        const mended = bench.watch(70_000)
        expect(mended.readings(name).at(-1)).toBeCloseTo(50, 0)
        expect(mended.cleared).toContain(name)
    })

    test.each(["shtTemperature", "ahtTemperature"])("%s, wedged: is reset by its restarted driver", name => {
        const bench = new Bench()
        bench.run(13_000)
        const chip = bench.rig.chipOf(name)
        const { resets } = chip
        chip.fault = "wedged"
        bench.set(name, 30)
        const seen = bench.watch(20_000)
        expect(chip.resets).toBeGreaterThan(resets)
        expect(seen.readings(name).length).toBeGreaterThan(1)
        for (const reading of seen.readings(name)) expect(reading).toBeCloseTo(30, 2)
        expect(seen.alerts).toEqual([])
    })

    test.each(["shtTemperature", "ahtTemperature", "light"])("%s, after losing power: is never misread", name => {
        const bench = new Bench()
        bench.set(name, 50)
        bench.run(13_000)
        bench.rig.chipOf(name).powerCycle()
        const readings = bench.watch(20_000).readings(name)
        expect(readings.length).toBeGreaterThan(1)
        for (const reading of readings) expect(reading).toBeCloseTo(50, 0)
    })

    test("that has not measured, and gives zeros with a good CRC, is not read as -50 °C", () => {
        const bench = new Bench()
        const chip = bench.rig.chipOf("ahtTemperature")
        const write = chip.write.bind(chip)
        chip.write = bytes => bytes[0] === 0xac || write(bytes)
        const seen = bench.watch(5000)
        expect([seen.readings("ahtTemperature"), seen.crashes("ahtTemperature")[0]]).toEqual([
            [],
            "AHT20 at 0x38: no result",
        ])
    })

    test.each([
        ["humidity", [0, 0, 0x05, 0x80, 0]],
        ["temperature", [0x80, 0, 0, 0, 0]],
    ])("that gives zeros for the %s alone is not read either", (_, result) => {
        const bench = new Bench()
        const frame = [0x1c, ...result]
        bench.rig.chipOf("ahtHumidity").read = length => Uint8Array.of(...frame, crc8(frame)).subarray(0, length)
        const seen = bench.watch(5000)
        expect([seen.readings("ahtHumidity"), seen.crashes("ahtHumidity")[0]]).toEqual([[], "AHT20 at 0x38: no result"])
    })

    test("that is missing from the start does not keep the firmware from running", () => {
        const bench = new Bench()
        bench.hardware.chips.length = 0
        const seen = bench.watch(120_000)
        expect(seen.readings("soil").length).toBeGreaterThan(20)
        expect(seen.alerts.toSorted()).toEqual([
            "ahtHumidity",
            "ahtTemperature",
            "light",
            "shtHumidity",
            "shtTemperature",
        ])
    })
})

test("killing one sensor of a chip at any moment of an exchange costs the other nothing", () => {
    const bench = new Bench()
    bench.set("shtHumidity", 40)
    bench.set("ahtHumidity", 75)
    bench.run(5000)
    bench.order("killAtEveryMoment")
    const seen = bench.watch(140_000)
    expect(seen.readings("killed")).toEqual([1])
    expect([...seen.crashes("shtHumidity"), ...seen.crashes("ahtHumidity")]).toEqual([])
    expect(new Set(seen.readings("shtHumidity"))).toEqual(new Set([40]))
    expect(new Set(seen.readings("ahtHumidity"))).toEqual(new Set([75]))
    expect(seen.readings("ahtHumidity").length).toBeGreaterThan(24)
    expect(bench.rig.chips.map(chip => chip.refusals)).toEqual([0, 0, 0, 0, 0])
})
