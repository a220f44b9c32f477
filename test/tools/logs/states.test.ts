import { expect, test } from "vitest"
import { listNames, sampleAt } from "../../../tools/logs"
import { scratchLog } from "./support"

const { save, read, trace, refusal } = scratchLog()

test.each([
    ["on", "off"],
    ["True", "False"],
    ["heating", "idle"],
    ["cooling", "off"],
    ["WAHR", "FALSCH"],
    ["ON", "0"],
])("%s and %s are 1 and 0, with or without the column's name", (on, off) => {
    const text = `time,heater / 10:00,${off} / 10:10,${on} / 10:20,${on} / 10:30,${off}`
    expect(trace(text)).toBe("0,0 600,1 1200,1 1800,0")
    expect(trace(text.replaceAll(",", ";"), { column: "heat" })).toBe("0,0 600,1 1200,1 1800,0")
})

test("a state holds until the next row", () => {
    expect(sampleAt(read("time,heater / 10:00,off / 10:01,on / 10:02,off"), 59)).toBe(0)
})

test("beside a column of numbers, that is still the one that needs no name", () => {
    const text = "time,heater,t / 10:00,on,18 / 10:10,off,20"
    expect([trace(text), trace(text, { column: "heater" })]).toEqual(["0,18 600,20", "0,1 600,0"])
})

test("among real numbers, off is a missing reading", () => {
    expect(trace("time,t / 10:00,18 / 10:01,off / 10:02,off / 10:03,off / 10:04,20")).toBe("0,18 240,20")
})

test("a thermostat's modes are no states", () => {
    expect(refusal("time,mode / 10:00,heat / 10:10,off / 10:20,auto", { column: "mode" })).toMatch(/has no readings/)
})

test("heating and cooling in one column are told apart", () => {
    const series = read("time,action / 10:00,heating / 10:10,idle / 10:20,cooling")
    expect([...series.values]).toEqual([1, 0, -1])
    expect(series.notes.join()).toContain('"cooling" as -1')
})

test("two rows of one moment with different states are not two sensors", () => {
    const text = "time,t,heater / 10:00:00,18,off / 10:00:00,18,on / 10:00:10,19,on / 10:00:20,20,on / 10:00:20,20,off"
    expect(read(text, { column: "t" }).values.at(-1)).toBe(20)
})

test("Home Assistant's switch holds for days, and is silent only while unavailable", () => {
    const rows = ["on,2026-01-01", "off,2026-01-03", "unavailable,2026-01-04", "on,2026-01-05"]
    const text = `entity_id,state,last_changed / ${rows.map(row => `switch.belt,${row}T00:00:00Z`).join(" / ")} / sensor.beer,18.5,2026-01-01T00:00:00Z`
    const series = read(text, { column: "belt" })
    expect([1.5, 2.5, 3.5, 4].map(days => sampleAt(series, days * 86_400))).toEqual([1, 0, undefined, 1])
    expect(listNames(save(text))).toEqual(["state", "switch.belt", "sensor.beer"])
})
