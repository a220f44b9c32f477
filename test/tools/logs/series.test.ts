import { expect, test } from "vitest"
import { sampleAt } from "../../../tools/logs/index"
import { scratchLog } from "./support"

const { read } = scratchLog()
const log = minutes => ["minutes,t", ...minutes.map(minute => `${minute},${minute}`)].join("\n")
const at = (series, minutes) => minutes.map(minute => sampleAt(series, minute * 60))

test("replay follows a line between readings, or holds each", () => {
    expect(at(read(log([0, 10, 20])), [0, 5, 10, 19])).toEqual([0, 5, 10, 19])
    expect(at(read(log([0, 10, 20]), { between: "hold" }), [0, 5, 10, 19])).toEqual([0, 0, 10, 10])
})

test("the last reading lasts one step, and then the sensor is silent", () => {
    expect(at(read(log([0, 10])), [-1, 20, 21])).toEqual([undefined, 10, undefined])
})

test("a long gap is silent, and a few lost readings are not", () => {
    const text = log([0, 10, 20, 50, 60, 300, 310])
    expect(at(read(text), [35, 65, 70, 299, 300])).toEqual([35, 60, undefined, undefined, 300])
    expect(read(text).notes.join()).toMatch(/:7: a gap of .*--max-gap/)
    expect(at(read(text, { maxGap: "4h" }), [200])).toEqual([200])
    expect(at(read(text, { maxGap: "15m" }), [35])).toEqual([undefined])
})

test("a gap is found between as few as three readings", () => {
    expect(at(read(log([0, 1, 600])), [300])).toEqual([undefined])
})

test("a logger that changes its pace has no gaps", () => {
    expect(read(log([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 69, 129, 189, 249, 309, 369])).gaps).toEqual([])
})

test("a log of changes holds its value until it says that the sensor went away", () => {
    const rows = [
        ["10:00", 1],
        ["10:01", 2],
        ["10:02", 3],
        ["12:00", "unavailable"],
        ["12:30", 4],
        ["12:31", 5],
        ["23:00", 6],
    ]
    const series = read(
        ["entity_id,state,last_changed", ...rows.map(([time, state]) => `sensor.a,${state},2024-03-15T${time}Z`)].join(
            "\n",
        ),
    )
    expect(at(series, [0.5, 119, 120, 149, 150, 600])).toEqual([1, 3, undefined, undefined, 4, undefined])
})
