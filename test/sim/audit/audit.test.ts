import { beforeAll, expect, test } from "vitest"
import { audit } from "../../../sim/audit/audit"
import { AUDIT_FAULTS } from "../../../sim/audit/kinds"
import { mishapsOf } from "../../../sim/audit/mishaps"
import { auditHtml } from "../../../sim/audit/page"
import { auditMarkdown, auditText } from "../../../sim/audit/table"
import { scenarioFrom } from "../../../sim/scenario/scenario"
import { Session } from "../../../sim/session/session"
import { kilnRig } from "../kiln"

const cellar = () => kilnRig("cellar.ts")
// The heater warms the pot by 2 °C a minute. The pit fills by 3 cm a minute, and the pump takes twice that.
const world = {
    masses: { pot: 3000 },
    start: 25,
    links: [["pot", "room", 1]],
    tanks: { pit: { litres: 100, start: 30 } },
    upsets: [{ into: "pit", litresPerMinute: 3 }],
    outputs: { heater: { into: "pot", watts: 100 }, pump: { from: "pit", litresPerMinute: 6 } },
    sensors: {
        water: { in: "pot" },
        gap: { levelIn: "pit", empty: 100, full: 0 },
        float: { levelIn: "pit", above: 70 },
    },
}
// The float trips in a flood too, and the depth is still the value to show.
const always = { between: { float: { max: 0.1 } } }
const scenario = scenarioFrom({ name: "<b> | cellar", duration: "25m", world, always })
const times = { afterMs: 60_000, forMs: 24 * 60_000 }

let result
const finding = (part, fault) => result.findings.find(each => each.part === part && each.fault === fault)

beforeAll(async () => {
    const faults = ["dead", "drifting", "displaced"]
    result = await audit(scenario, cellar(), { ...times, parts: ["pump", "mains", "gap"], faults })
})

test("every kind of fault is tried on each part that can have it", async () => {
    const mishaps = mishapsOf(await Session.describe(cellar().program), ["door"])
    const labelsOf = name => mishaps.filter(({ part }) => part === name).map(({ label }) => label)
    expect(new Set(mishaps.map(({ fault }) => fault))).toEqual(new Set(AUDIT_FAULTS))
    expect(labelsOf("float")).toEqual(["absent", "frozen at 0", "frozen at 1", "loose plug"])
    expect(labelsOf("depth")).toEqual([])
})

test("a fault that goes critical with an alert has its worst true value, the alert's time and a remedy", () => {
    expect(finding("pump", "dead")).toMatchObject({
        outcome: "critical",
        worst: { sensor: "depth", value: 100, unit: "cm" },
        alert: { name: "depth too high", afterMs: expect.closeTo(570_000, -5.2) },
        named: "no",
        remedy: "a spare",
    })
})

test("a probe that lies hides a flood, and one that is a little off does no harm", async () => {
    expect(finding("gap", "displaced")).toMatchObject({ outcome: "silent", alert: undefined, remedy: "a second probe" })
    expect(finding("gap", "drifts +2 cm a day")).toMatchObject({ outcome: "safe", alert: undefined, remedy: undefined })
})

test("a value that is still on its way when the run ends is said to be", async () => {
    const options = { afterMs: 60_000, forMs: 300_000, parts: ["pump"], faults: ["dead"] }
    expect(auditText(await audit(scenario, cellar(), options))).toMatch(/safe +depth 4[\d.]+ cm, rising[^]*--for/)
    expect(finding("pump", "dead").worst.heading).toBeUndefined()
})

test("a sensor is coarse from the start, so that it does not look as if it had frozen", async () => {
    const { findings } = await audit(scenario, cellar(), { afterMs: 600_000, parts: ["left"], faults: ["coarse"] })
    expect(findings).toMatchObject([{ outcome: "safe", alert: undefined }])
})

test("an alert under the name of the broken part names it", async () => {
    const { findings } = await audit(scenario, cellar(), { ...times, parts: ["gap"], faults: ["absent"] })
    expect(findings).toMatchObject([{ alert: { name: "gap" }, named: "yes" }])
})

test("the table says the same in each form, and a name stays text", () => {
    for (const text of [auditText(result), auditMarkdown(result), auditHtml(result)]) {
        expect(text).toContain("1 critical in silence")
        expect(text).toMatch(/gap\W+(td\W+)*displaced\W+(td\W+)*SILENT/)
    }
    expect(auditHtml(result)).not.toContain("<b>")
    expect(auditMarkdown(result)).toContain("\\<b\\> \\| cellar")
})

test.each([
    [{ duration: "1h" }, {}, 'an audit needs a "world"'],
    [{ duration: "1h", world }, { parts: ["pmp"] }, 'no part "pmp"; did you mean "pump"?'],
    [{ duration: "1h", world }, { parts: ["gap"], faults: ["dead"] }, "choose from absent, frozen"],
])("an audit that cannot be made is refused: %#", async (data, options, message) => {
    await expect(audit(scenarioFrom(data), cellar(), options)).rejects.toThrow(message)
})
