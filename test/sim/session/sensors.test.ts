import { expect, test } from "vitest"
import { SimulatedSensor } from "../../../sim/session/sensors"

const part = { kind: "sensor", name: "soil", index: 0, unit: "%", min: 0, max: 100, typical: 50 }
const readings = (sensor, count = 2000) => Array.from({ length: count }, () => sensor.read(0))
const at = (value, seed = 1) => new SimulatedSensor(part, () => value, seed)

test("noise is small, has no bias, never repeats, and follows the seed", () => {
    const values = readings(at(40))
    expect(new Set(values).size).toBe(values.length)
    expect(Math.max(...values.map(value => Math.abs(value - 40)))).toBeLessThan(0.14)
    expect(values.reduce((sum, value) => sum + value) / values.length).toBeCloseTo(40, 2)
    expect(readings(at(40))).toEqual(values)
    expect(readings(at(40, 2))).not.toEqual(values)
})

test("at an end of the range a reading stays inside and still moves, but an impossible value stays impossible", () => {
    for (const end of [0, 100]) {
        const values = readings(at(end))
        expect(values.every(value => value >= 0 && value <= 100)).toBe(true)
        expect(new Set(values).size).toBe(values.length)
    }
    expect(Math.min(...readings(at(120)))).toBeGreaterThan(119)
})

test("a stuck sensor repeats its exact last reading whatever the truth, until it is cleared", () => {
    const sensor = at(40)
    const last = sensor.read(0)
    sensor.fault = "stuck"
    sensor.set(70, 0)
    expect(readings(sensor, 3)).toEqual([last, last, last])
    sensor.fault = "clear"
    expect(sensor.read(0)).toBeCloseTo(70, 0)
})

test("a value that is set over a time moves in a line, and auto hands the sensor back", () => {
    const sensor = at(40)
    sensor.set(60, 1000, 10_000)
    expect([1000, 6000, 11_000, 99_000].map(timeMs => sensor.trueValue(timeMs))).toEqual([40, 50, 60, 60])
    sensor.set("auto", 99_000)
    expect(sensor.trueValue(99_000)).toBe(40)
})

const HOUR_MS = 3_600_000
function failed(fault, amount?, sensor = at(40.3)) {
    sensor.fail(fault, HOUR_MS, amount)
    return afterMs => sensor.read(HOUR_MS + afterMs)
}

test("a displaced sensor slides to what is around it: the step's value, the world's, or a room's", () => {
    expect([0, 120_000, HOUR_MS].map(failed("displaced", 10)).map(Math.round)).toEqual([40, 21, 10])
    expect(
        failed(
            "displaced",
            undefined,
            new SimulatedSensor(
                part,
                () => 40,
                1,
                () => 7,
            ),
        )(HOUR_MS),
    ).toBeCloseTo(7, 0)
    expect(
        failed("displaced", undefined, new SimulatedSensor({ ...part, unit: "°C" }, () => 40, 1))(HOUR_MS),
    ).toBeCloseTo(20, 0)
})

test("a sensor drifts by the day, reads in steps, flickers at 0, or comes and goes", () => {
    expect(failed("drifting")(48 * HOUR_MS)).toBeCloseTo(36.3, 0)
    expect(failed("drifting", 10)(12 * HOUR_MS)).toBeCloseTo(45.3, 0)
    const times = Array.from({ length: 100 }, (_, index) => index * 6000)
    expect(new Set(times.map(failed("coarse", 0.5)))).toEqual(new Set([40.5]))
    expect(new Set(times.map(failed("flickering")))).toEqual(new Set([0, 0.1]))
    expect([0, 70_000, 190_000].map(failed("loose")).map(value => value === undefined)).toEqual([true, false, true])
})

test("a contact reads exactly 0 or 1, and a fraction on the same range has its noise", () => {
    const reads = value =>
        new Set(readings(new SimulatedSensor({ ...part, unit: "", min: 0, max: 1 }, () => value, 1), 50))
    expect([reads(0), reads(1), reads(0.3).size]).toEqual([new Set([0]), new Set([1]), 50])
})
