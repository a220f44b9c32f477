import { readFileSync } from "node:fs"
import { join } from "node:path"
import { parse } from "csv-parse/sync"
import { expect, test } from "vitest"
import { csvText } from "../../../sim/dashboard/csv"
import { RunFiles } from "../../../sim/dashboard/run-files"
import { readSeries } from "../../../tools/logs"
import { runScenario } from "../../../sim/scenario/run"
import { loadScenario } from "../../../sim/scenario/scenario"
import { play, scratch } from "../kiln"
import { expectSameCourse, ODD_NAME, tankRig, tankScenario } from "./support"

test("the CSV has every sample and every switching, and recording does not change the run", async () => {
    const csv = join(scratch(), "new", "run.csv")
    const steps = [
        { at: "10m", crash: "warmer" },
        { at: "20m", expect: { reading: { water: "present" } }, for: "20s" },
    ]
    const scenario = tankScenario({ duration: "40m", steps })
    const files = new RunFiles(scenario, { csv })
    const events = []
    files.finish(
        await runScenario(scenario, tankRig(), {
            onStart: session => files.record(session),
            onEvent: event => events.push(event),
        }),
    )
    const alone = await play(scenario, tankRig())
    expectSameCourse(events.slice(0, -1), alone.events.slice(0, -1))

    const [header, ...rows] = parse(readFileSync(csv))
    expect(header).toEqual(["seconds", "water (°C)", `'${ODD_NAME} (<b>)`, "warmer"])
    const switchings = rows.filter((row, index) => index > 0 && row[3] !== rows[index - 1][3])
    expect(switchings.map(row => [Math.round(1000 * row[0]), Number(row[3])])).toEqual(
        events.filter(({ kind }) => kind === "output").map(({ t, value }) => [t, value]),
    )
    expect(switchings.length).toBeGreaterThan(4)
    expect(rows.filter(([seconds]) => seconds % 10 === 0)).toHaveLength(241)
    expect(readSeries(csv, { column: "water" }).values[0]).toBe(23)
})

test.each([
    ["soil", "soil"],
    ["a,b", '"a,b"'],
    ['say "hi"', '"say ""hi"""'],
    ["two\nlines", '"two\nlines"'],
    ["=SUM(A1)", "'=SUM(A1)"],
    ["+1", "'+1"],
    ["-1", "'-1"],
    ["@x", "'@x"],
    [" =1", "' =1"],
    ["\tx", '"\'\tx"'],
])("%j stays text in a CSV", (name, cell) => expect(csvText(name)).toBe(cell))

test("a path that would lose a user's file, or cannot be written, is refused before the run", () => {
    const folder = scratch({
        "s.yaml": "duration: 1m\nsensors: { water: { replay: log.csv } }",
        "log.csv": "0,1\n60,2",
    })
    const open = flags => () => new RunFiles(loadScenario(join(folder, "s.yaml")), flags)
    expect(open({ csv: join(folder, "log.csv") })).toThrow("the scenario reads this file")
    expect(open({ report: join(folder, "other.yaml") })).toThrow("a scenario's name")
    expect(open({ report: folder })).toThrow("this is a folder")
    expect(open({ csv: join(folder, "log.csv", "x.csv") })).toThrow("cannot write")
    expect(open({ csv: join(folder, "x"), report: join(folder, "x") })).toThrow("one file")
})
