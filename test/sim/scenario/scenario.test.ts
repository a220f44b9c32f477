import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { InputError } from "../../../support/input-error"
import { formatDuration, parseDuration } from "../../../support/duration"
import { checkScenario } from "../../../sim/scenario/run"
import { loadScenario, scenarioFrom, scenarioText, writtenAction } from "../../../sim/scenario/scenario"
import { scenarioJsonSchema } from "../../../sim/scenario/schema"
import { kilnRig, scratch } from "../kiln"

const load = content => loadScenario(join(scratch({ "s.yaml": content }), "s.yaml"))
const withStep = step => `duration: 1h\nsteps:\n  - { at: 1m, set: { heat: 1 } }\n  - ${step}\n`
const actionsOf = scenario => scenario.timeline.map(({ atMs, action, expect }) => [atMs, action ?? expect])

test("durations are read in the usual spellings, and written so that they read back", () => {
    const spellings = {
        "500ms": 500,
        "1h30m": 5.4e6,
        "1h 30 min": 5.4e6,
        "1.5H": 5.4e6,
        "2 days": 1.728e8,
        "0s": 0,
        0: 0,
    }
    for (const [text, ms] of Object.entries(spellings)) expect(parseDuration(text), text).toBe(ms)
    for (const text of ["", "10", "-5m", "1m1h", "5m5m", "1,5h", "h", "1h30", "1y"])
        expect(parseDuration(text), text).toBeUndefined()
    for (const ms of [0, 7, 1000, 61_007, 3_600_000, 90_061_001]) expect(parseDuration(formatDuration(ms))).toBe(ms)
})

test("steps run by time, and within a step as written; `for` adds the ending", () => {
    const scenario = load(`
        duration: 1h
        steps:
          - { at: 20m, expect: { burner: false }, override: { burner: ON }, crash: [a, b] }
          - { at: 0, fault: { heat: .nan }, power: off, for: 30m }`)
    expect(scenario.name).toBe("s")
    expect(actionsOf(scenario)).toEqual([
        [0, { step: "fault", name: "heat", value: "nan" }],
        [0, { step: "power", value: "off" }],
        [1.2e6, { burner: "off" }],
        [1.2e6, { step: "override", name: "burner", value: "on" }],
        [1.2e6, { step: "crash", name: "a" }],
        [1.2e6, { step: "crash", name: "b" }],
        [1.8e6, { step: "fault", name: "heat", value: "clear" }],
        [1.8e6, { step: "power", value: "on" }],
    ])
})

test("off may be a word in any case, false or 0", () => {
    for (const word of ["off", '"off"', "OFF", "false", "0"]) {
        const { timeline } = load(withStep(`{ at: 2m, override: { burner: ${word} }, expect: { burner: ${word} } }`))
        expect([timeline[1].action.value, timeline[2].expect.burner], word).toEqual(["off", "off"])
    }
})

test("a number may be in quotes, and a name may be empty", () => {
    expect(load('name:\nduration: 1h\nseed: "7"\nsensors: { heat: "-1.5" }')).toMatchObject({
        name: "s",
        seed: 7,
        sensors: { heat: -1.5 },
    })
})

test("a guessed encoding is noted", () => {
    const { name, source } = load(Buffer.from("name: 10 °C\nduration: 1h", "latin1"))
    expect([name, source.notes]).toEqual(["10 °C", [expect.stringContaining("save it as UTF-8")]])
})

test("a file reads the same in UTF-16 with Windows line ends, as JSON, and with anchors", () => {
    const text = withStep("{ at: 2m, set: { heat: 1 } }")
    const plain = actionsOf(load(text))
    expect(actionsOf(load(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")))).toEqual(plain)
    expect(
        actionsOf(load('{"duration":"1h","steps":[{"at":"1m","set":{"heat":1}},{"at":"2m","set":{"heat":1}}]}')),
    ).toEqual(plain)
    expect(actionsOf(load("duration: 1h\nsteps:\n- &s { at: 1m, set: { heat: 1 } }\n- { <<: *s, at: 2m }"))).toEqual(
        plain,
    )
})

test("JSON may have comments, and two slashes in a text or in YAML are none", () => {
    expect(load('// why\n{ "name": "a // b", /* how long */ "duration": "1h" // no more\n}').name).toBe("a // b")
    expect(load("name: a // b\nduration: 1h").name).toBe("a // b")
})

test("every action can be written to a file and read back", () => {
    const actions = [
        { step: "set", name: "heat", value: 3.5, overMs: 1500 },
        { step: "fault", name: "heat", value: "nan" },
        { step: "override", name: "a: b", value: "off" },
        { step: "crash", name: "mind" },
        { step: "panic" },
        { step: "power", value: "cycle" },
        { step: "store", value: "torn" },
    ]
    const steps = actions.map(action => ({ at: "1s", ...writtenAction(action) }))
    const read = load(scenarioText({ name: "# no comment", duration: "1m", always: { noPanic: true }, steps }))
    expect([read.name, read.always.rules]).toEqual(["# no comment", { noPanic: true }])
    expect(read.timeline.map(({ action }) => action)).toEqual(actions)
})

const bomb = Array.from(
    { length: 12 },
    (_, level) => `k${level}: &k${level} [${Array(9).fill(level ? `*k${level - 1}` : 1)}]`,
)

test.each([
    ["", "s.yaml:1: the file is empty"],
    ["```yaml\nduration: 1h\n```", "s.yaml:1: remove the ``` lines"],
    ['duration: 1h\nsensors: { heat: "1,5" }', 's.yaml:2: "heat" must be a number'],
    ["name: x", 's.yaml:1: "duration" is missing'],
    ["name: x\nduraton: 1h", 's.yaml:2: no key "duraton"; did you mean "duration"?'],
    ["name: x\nduration: 10", 's.yaml:2: "duration" must be a duration such as 500ms'],
    ["duration: soon", 's.yaml:1: "duration" must be a duration such as 500ms, 30s, 10m, 2h, 7d or 1h30m, not "soon"'],
    ["duration: 0s", '"duration" must be longer than 0s'],
    ["duration: 99999d", "must be at most 3660d"],
    ["duration: 1h\nduration: 2h", 's.yaml:2: "duration" is given twice'],
    ["duration: 1h\nsteps:\n\t- at: 1m", "s.yaml:3: not valid YAML"],
    ["duration: 1h\n---\nduration: 1h", "s.yaml:2: a file holds one scenario"],
    ["- duration: 1h", "s.yaml:1: a scenario must be keys and their values"],
    ["duration: 1h\nsensors:\n  haet: 3", 's.yaml:3: no sensor "haet"; did you mean "heat"?'],
    ["duration: 1h\nsensors:\n  burner: 3", 's.yaml:3: no sensor "burner"; it is an output'],
    ["duration: 1h\nsensors:\n  heat: warm", 's.yaml:3: "heat" must be a number, or { replay'],
    ["duration: 1h\nsensors:\n  heat: .inf", 's.yaml:3: "heat" must be a number'],
    [
        "duration: 1h\nsensors:\n  heat:\n    replay: a.csv\n    colum: 2",
        's.yaml:5: no key "colum"; did you mean "column"?',
    ],
    ["duration: 1h\nsensors:\n  heat: { replay: a.csv }", /s\.yaml:3: .*a\.csv: no such file/],
    ["duration: 1h\nworld:\n  climat: winter", 's.yaml:3: no key "climat"; did you mean "climate"?'],
    ["duration: 1h\nworld: wintr", /s\.yaml:2: .*wint/],
    ["duration: 1h\nworld: { module: w.ts }", /s\.yaml:2: .*w\.ts: no such file/],
    ["duration: 1h\nalways:\n  maxRun: { burnr: 1m }", 's.yaml:3: no output "burnr"; did you mean "burner"?'],
    ["duration: 1h\nalways:\n  maxRuns: { burner: 1m }", 's.yaml:3: no key "maxRuns"; did you mean "maxRun"?'],
    ["duration: 1h\nalways: s.yaml", "so write them out"],
    [withStep("{ at: 2h, crash: mind }"), "s.yaml:4: the step at 2h is past the end"],
    [withStep("{ at: 59m, expect: { burner: on }, for: 2m }"), "s.yaml:4: this expectation runs past the end"],
    [withStep("{ crash: mind }"), 's.yaml:4: "at" is missing'],
    [withStep("{ at: 2m }"), "s.yaml:4: the step does nothing"],
    [withStep("{ at: 2m, expect: {} }"), 's.yaml:4: "expect" is empty'],
    [withStep("{ at: 2m, crash: mind, for: 1m }"), 's.yaml:4: "for" needs'],
    [withStep("{ at: 2m, expcet: { burner: on } }"), 's.yaml:4: no key "expcet"; did you mean "expect"?'],
    [withStep("{ at: 2m, crash: mnd }"), 's.yaml:4: no child "mnd"; did you mean "mind"?'],
    [withStep("{ at: 2m, fault: { heat: slient } }"), /s\.yaml:4: "heat" must be nan, silent.*did you mean "silent"\?/],
    [withStep("{ at: 2m, expect: { burnr: on } }"), 's.yaml:4: no output "burnr"; did you mean "burner"?'],
    [withStep("{ at: 2m, expect: { burner: maybe } }"), 's.yaml:4: "burner" must be on, off'],
    [withStep("{ at: 2m, expect: { burner: 7 } }"), 's.yaml:4: "burner" must be on, off or a level from 0 to 1'],
    [withStep("{ at: 2m, expect: { heat: on } }"), 's.yaml:4: "heat" is a sensor'],
    [withStep("{ at: 2m, break: door }"), 's.yaml:4: "break" needs a "world"'],
    [withStep("{ at: 2m, set: { __proto__: 1 } }"), 's.yaml:4: no key "__proto__"'],
    [`duration: 1h\nx: ${"[".repeat(100_000)}`, "s.yaml:2: nested more than 32 levels deep"],
    ["duration: 1h\nsteps: &a [*a]", "s.yaml:2: an alias holds itself"],
    [bomb.join("\n"), "aliases expand too far"],
    [`# ${"x".repeat(5 * 2 ** 20)}`, "larger than the limit of 4 MB"],
])("a wrong scenario gets its file, line and cause (%#)", async (text, message) => {
    const checking = (async () => checkScenario(load(text), kilnRig()))()
    await expect(checking).rejects.toThrow(InputError)
    await expect(checking).rejects.toThrow(message)
})

test("a scenario may have ten thousand steps", () => {
    const steps = Array.from({ length: 10_000 }, (_, index) => `  - { at: ${index}s, set: { heat: ${index} } }`)
    expect(load(`duration: 1d\nsteps:\n${steps.join("\n")}`).timeline).toHaveLength(10_000)
})

test("an object is checked as a file is", () => {
    expect(() => scenarioFrom({ duration: "1h", seed: 1.5 })).toThrow(
        'scenario: "seed" must be a whole number, not 1.5',
    )
})

test("the JSON Schema is current; `npx tsx scripts/scenario-schema.ts` writes it", () => {
    expect(JSON.parse(readFileSync("schemas/scenario.schema.json", "utf8"))).toEqual(scenarioJsonSchema())
})
