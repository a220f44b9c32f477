import { describe, expect, test } from "vitest"
import { Bench, PINS } from "./bench"

function levels(bench: Bench, gpio: number) {
    return bench.hardware.outputChanges.filter(change => change.gpio === gpio).map(change => change.level)
}

describe("an output", () => {
    test("is driven to off at boot without passing through on, whatever its polarity", () => {
        const bench = new Bench()
        bench.run(50)
        expect([levels(bench, PINS.heater), levels(bench, PINS.fan), bench.hardware.duties]).toEqual([[1], [0], [0]])
    })

    test("follows its actuator: a relay fully, PWM by its level", () => {
        const bench = new Bench()
        for (const [order, heater, fan, duty] of [
            ["on", 0, 1, 1],
            ["dim", 0, 1, 0.25],
            ["off", 1, 0, 0],
        ] as const) {
            bench.order(order)
            bench.run(2000)
            const { hardware } = bench
            expect([hardware.output(PINS.heater), hardware.output(PINS.fan), hardware.duties[0]]).toEqual([
                heater,
                fan,
                duty,
            ])
        }
        expect(levels(bench, PINS.heater)).toEqual([1, 0, 1])
    })

    test("that a panic left on is turned off as the program starts again", () => {
        const bench = new Bench()
        bench.order("on")
        bench.run(2000)
        bench.order("panic")
        expect(() => bench.run(2000)).toThrow(/panic 1/)
        bench.hardware.inputs.clear()
        bench.vm.runUntil(bench.vm.nowMs + 6000)
        expect([levels(bench, PINS.heater), bench.hardware.duties]).toEqual([[1, 0, 1], [0]])
    })
})

describe("a digital input", () => {
    test("reads 1 when active, in either polarity", () => {
        const bench = new Bench()
        for (const name of ["door", "button"]) expect([bench.read(name, 1), bench.read(name, 0)]).toEqual([1, 0])
        expect([bench.hardware.inputs.get(PINS.door), bench.hardware.inputs.get(PINS.button)]).toEqual([1, 0])
    })

    test("reads 0 when its wire is cut", () => {
        const seen = new Bench().watch(6000)
        expect([seen.readings("door")[0], seen.readings("button")[0]]).toEqual([0, 0])
    })

    test("ignores a level that lasts less than the debounce time", () => {
        const bench = new Bench()
        bench.hardware.inputs.set(PINS.door, () => (bench.vm.nowMs % 130 < 45 ? 0 : 1))
        const readings = bench.watch(100_000).readings("door")
        expect(readings.length).toBeGreaterThan(15)
        expect(new Set(readings)).toEqual(new Set([0]))
    })

    test("that never settles is a fault, not a reading", () => {
        const bench = new Bench()
        bench.hardware.inputs.set(PINS.door, () => Math.floor(bench.vm.nowMs / 7) % 2)
        const seen = bench.watch(5000)
        expect([seen.readings("door"), seen.crashes("door")[0]]).toEqual([[], "the input does not settle"])
    })
})

describe("an analogue input", () => {
    test("follows its calibration, given in any order, and stays at its ends", () => {
        const bench = new Bench()
        const read = (raw: number) => {
            bench.hardware.inputs.set(PINS.soil, raw)
            return bench.watch(6000).readings("soil").at(-1)
        }
        expect([0.9, 0.75, 0.625, 0.5, 0.375, 0.25, 0.1].map(read)).toEqual([0, 0, 10, 20, 60, 100, 100])
    })

    test.each([
        ["open", undefined],
        ["shorted to ground", 0.001],
        ["shorted to the supply", 1],
    ])("that is %s gives no reading, and recovers", (_, raw) => {
        const bench = new Bench()
        if (raw === undefined) bench.hardware.inputs.delete(PINS.soil)
        else bench.hardware.inputs.set(PINS.soil, raw)
        const seen = bench.watch(70_000)
        expect(seen.readings("soil")).toEqual([])
        expect(seen.crashes("soil")[0]).toMatch(/open or shorted/)
        expect(seen.alerts).toEqual(["soil"])
        bench.set("soil", 60)
        expect(bench.watch(35_000).readings("soil").at(-1)).toBe(60)
    })

    test("may use the whole scale when told so, and is raw without a calibration", () => {
        const bench = new Bench()
        expect([bench.read("pot", 0), bench.read("pot", 0.5)]).toEqual([0, 0.5])
    })
})

test("a contact's change is read within a tenth of a second, between two of its periods", () => {
    const bench = new Bench()
    bench.run(7500)
    bench.hardware.inputs.set(PINS.button, 1)
    expect(bench.watch(100).readings("button")).toEqual([1])
})
