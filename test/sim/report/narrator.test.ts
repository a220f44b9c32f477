import { stripVTControlCharacters } from "node:util"
import { expect, test } from "vitest"
import { Narrator } from "../../../sim/report/narrator"
import { Lessons } from "../../../sim/session/lessons"

const output = (seconds, name, value) => ({ t: 1000 * seconds, kind: "output", name, value })
const decision = (seconds, text) => ({ t: 1000 * seconds, kind: "decision", text })

function told(events, endSeconds = 60, isVerbose = false) {
    const lines = []
    const narrator = new Narrator(line => lines.push(stripVTControlCharacters(line).trim()), isVerbose)
    for (const event of [...events, { t: 1000 * endSeconds, kind: "summary" }]) narrator.note(event)
    return lines
}

/** On for 5 s in every 20. */
const pulses = seconds =>
    Array.from({ length: seconds / 20 }, (_, at) => [
        output(20 * at, "heater", 1),
        output(20 * at + 5, "heater", 0),
    ]).flat()

test("a change and its reason are one line, whichever comes first", () => {
    const events = [
        decision(1, "heater on: it is cold; fan off: it is dry"),
        output(1, "fan", 0),
        output(1, "heater", 1),
        output(9, "heater", 0),
        decision(9, "heat off: it is warm; pump waits (rest)"),
    ]
    expect(told(events)).toEqual([
        "00:00:01  fan off: it is dry",
        "00:00:01  heater on: it is cold",
        "00:00:09  heater off: it is warm",
        "00:00:09    pump waits (rest)",
    ])
    expect(told(events, 60, true)).toHaveLength(events.length)
})

test("a check does not part a change from its reason", () => {
    const check = { t: 1000, kind: "check", verdict: "passed", text: "heater is on" }
    expect(told([output(1, "heater", 1), check, decision(1, "heater on: it is cold")])).toEqual([
        "00:00:01  heater on: it is cold",
        "00:00:01  ok heater is on",
    ])
})

test("an output that is driven by time is told as a duty", () => {
    const lines = told(pulses(3600), 3600)
    expect(lines).toHaveLength(6)
    expect(lines[4]).toMatch(/heater at 25 % for 30m, in 1\d\d changes/)
})

test("an alert comes after the duty up to it, and what follows is told in full", () => {
    const alert = { t: 600_000, kind: "alert", name: "probe", text: "is silent" }
    expect(told([...pulses(600), alert, output(610, "heater", 1)], 620).slice(4)).toEqual([
        expect.stringMatching(/^00:10:00 {2}heater at 2\d % /),
        "00:10:00  ALERT probe: is silent",
        "00:10:10  heater on",
    ])
})

test("each line comes with its time and its event, for a page", () => {
    const all = []
    const narrator = new Narrator((_, told) => all.push(told))
    for (const event of [...pulses(100), { t: 100_000, kind: "summary" }]) narrator.note(event)
    expect(all.at(-1)).toEqual({ t: 100_000, text: expect.stringContaining("%"), event: output(85, "heater", 0) })
})

test("slow switching with no reason is told change by change", () => {
    const events = Array.from({ length: 10 }, (_, hour) => output(3600 * hour, "lamp", 1 - (hour % 2)))
    expect(told(events, 36_000)).toHaveLength(10)
})

test("what has been learned is told again only when it has changed", () => {
    const lessons = new Lessons()
    const isNews = (text, action = "heater") => lessons.isNews({ action, need: "warmth", text })
    expect(isNews("1.4 °C a minute, 70 s late")).toBe(true)
    expect(isNews("1.5 °C a minute, 64 s late")).toBe(false)
    expect(isNews("1.5 °C a minute, 64 s late", "cooler")).toBe(true)
    expect(isNews("1.4 °C a minute, 70 s late, 22 % holds 56")).toBe(true)
    expect(isNews("1.4 °C a minute, 70 s late, 40 % holds 56")).toBe(true)
})
