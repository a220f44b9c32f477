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
