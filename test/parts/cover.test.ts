import { describe, expect, test } from "vitest"
import { runChaos } from "../../sim/chaos/chaos"
import { audit } from "../../sim/audit/audit"
import { scenarioFrom } from "../../sim/scenario/scenario"
import { kilnRig, play } from "../sim/kiln"

const rig = () => kilnRig("../../parts/firmware/coop.ts")

const worldOf = (travel = "28s", start = 0) => ({
    movers: { door: { travel, start }, vent: { travel: "20s", start: 40 } },
    outputs: { up: { opens: "door" }, down: { closes: "door" }, out: { opens: "vent" }, back: { closes: "vent" } },
    sensors: { top: { positionOf: "door", above: 99 }, bottom: { positionOf: "door", below: 1 } },
})

async function passes(duration: string, steps: object[], world: object = worldOf()) {
    const always = { neverTogether: [["up", "down"], ["out", "back"]], noPanic: true } // prettier-ignore
    const run = await play({ duration, world, steps, always }, rig())
    expect(
        run.checks.filter(({ verdict }) => verdict !== "passed").map(each => `${each.text}: ${each.detail}`),
    ).toEqual([])
    /** The whole seconds of each run. */
    const runs = name =>
        run
            .of("output", name)
            .flatMap((edge, at, all) => (edge.value ? Math.round((all[at + 1]?.t - edge.t) / 1000) : []))
    return { ...run, runs, alerts: run.of("alert").map(({ text }) => text) }
}

const DAWN = { at: "1m", setting: { day: true } }

describe("a cover with end switches", () => {
    test.each(["28s", "37s"])("runs from switch to switch in %s, with no alert", async travel => {
        const { runs, alerts } = await passes(
            "5m",
            [
                { at: "30s", expect: { door: "off", bottom: 1 } },
                DAWN,
                { at: "1m15s", expect: { "door position": { min: 45, max: 55 } } },
                { at: "2m", expect: { door: "on", top: 1, up: "off" } },
                { at: "3m", setting: { day: false } },
            ],
            worldOf(travel),
        )
        expect([runs("up"), runs("down"), alerts]).toEqual([[parseInt(travel)], [parseInt(travel)], []])
    })

    test("pauses before it reverses", async () => {
        const { of } = await passes("2m", [DAWN, { at: "1m10s", setting: { day: false } }])
        expect(of("output", "down")[0].t - of("output", "up")[1].t).toBeGreaterThanOrEqual(500)
    })

    test.each([
        ["a jam", { at: "1m10s", break: "door" }, { repair: "door" }],
        ["a jam on its switch", { at: "30s", break: "door" }, { repair: "door" }],
        ["a dead end switch", { at: "30s", fault: { top: 0 } }, { fault: { top: "clear" } }],
    ])("gives up on %s, through a power cut too, until it is seen to", async (_, fault, mend) => {
        const { runs, alerts } = await passes("20m", [
            fault,
            DAWN,
            { at: "1m41s", expect: { alert: "door", up: "off" } },
            { at: "5m", power: "cycle" },
            { at: "5m10s", expect: { alert: "door", up: "off" }, for: "9m" },
            { at: "15m", ...mend, release: "up" },
            { at: "16m", expect: { top: 1, noAlert: true } },
        ])
        expect(runs("up")[0]).toBe(39)
        expect(alerts[0]).toMatch(/^the door did not open in time/)
    })

    test("stops at once for an obstacle, goes on when that has gone, and calls if it stays", async () => {
        const steps = [
            { at: "20s", set: { beam: 1 } },
            { at: "20s", expect: { down: "off" }, within: "200ms" },
            { at: "21s", expect: { down: "off" }, for: "20m" },
            { at: "20m", expect: { alert: "door" } },
            { at: "21m", set: { beam: 0 } },
            { at: "22m", expect: { bottom: 1, noAlert: true } },
        ]
        const { alerts } = await passes("22m", steps, worldOf("28s", 100))
        expect(alerts).toEqual(["the door should close, but something is in its way"])
    })

    test("obeys a person: stop holds, and open holds until the rule asks for something new", async () => {
        await passes("12m", [
            DAWN,
            { at: "1m10s", setting: { door: "stop" } },
            { at: "1m10s", expect: { up: "off" } },
            { at: "2m", power: "cycle" },
            { at: "2m", expect: { up: "off", down: "off" }, for: "50s" },
            { at: "3m", setting: { door: "close" } },
            { at: "4m", power: "cycle" },
            { at: "5m", expect: { bottom: 1 }, setting: { day: false } },
            { at: "6m", setting: { day: true } },
            { at: "7m", expect: { top: 1, settings: { door: "auto" } }, override: { door: "off" } },
            { at: "8m", expect: { bottom: 1, noAlert: true } },
        ])
    })

    test("is not jammed by a relay that a person holds off, and a relay that is forced on stops at the end", async () => {
        const { runs } = await passes("8m", [
            DAWN,
            { at: "1m10s", override: { up: "off" }, for: "3m" },
            { at: "5m", expect: { top: 1, noAlert: true }, override: { up: "on" } },
        ])
        expect(runs("up")).toEqual([10, 18])
    })

    test("does not fight a relay that is forced on, but calls", async () => {
        const { runs, alerts } = await passes("20m", [{ at: "1m", override: { up: "on" } }])
        expect([runs("up"), runs("down")]).toEqual([[28], []])
        expect(alerts).toEqual(["the door should close, but a person has forced the up on"])
    })

    test.each([{ power: "cycle" }, { crash: "door" }, { crash: "up" }, { panic: true }])(
        "gets there after %o",
        async step => {
            await passes("3m", [
                DAWN,
                { at: "1m10s", ...step },
                { at: "2m", expect: { door: "on", top: 1, noAlert: true } },
            ])
        },
    )

    test("stands still and calls when both switches are pressed", async () => {
        const { alerts } = await passes("3m", [{ at: "30s", fault: { top: 1 } }, DAWN])
        expect(alerts).toEqual([expect.stringMatching(/^top and bottom are both pressed/)])
    })
})

test("a cover with no switches finds its place at an end, and then goes by the time", async () => {
    const { runs, alerts } = await passes("6m", [
        { at: "1m", setting: { airing: 0.5 } },
        { at: "2m", expect: { vent: 0.5, decision: "vent on: it follows airing" }, setting: { airing: 0.52 } },
        { at: "3m", setting: { airing: 0.25 } },
        { at: "4m", power: "cycle" },
        { at: "5m", expect: { vent: 0.25 } },
    ])
    expect([runs("back"), runs("out"), alerts]).toEqual([[22, 5, 20], [10, 5], []]) // prettier-ignore
})

describe("the audit and chaos", () => {
    const scenario = () =>
        scenarioFrom({ duration: "2h", world: worldOf(), steps: [{ at: "10m", setting: { day: true } }] })

    test("know a jam, and the mistakes of wiring from the first boot", async () => {
        const options = {
            afterMs: 300_000,
            forMs: 3_000_000,
            parts: ["door", "top"],
            faults: ["broken", "swapped"] as const,
        }
        const { findings } = await audit(scenario(), rig(), options)
        expect(findings.map(({ fault, outcome, alert }) => [fault, outcome, alert?.name])).toEqual([
            ["swapped with bottom", "critical", "door"],
            ["swapped with beam", "safe", "door"],
            ["jammed", "critical", "door"],
        ])
    })

    test.each([1, 2, 3])("never gets a motor driven both ways, with seed %i", async seed => {
        const { result, failure } = await runChaos(scenario(), rig(), { seed, durationMs: 3_600_000 })
        expect(failure).toBeUndefined()
        expect(result.checks.map(({ text }) => text)).toContain("always: up and down are never on together")
    })
})

describe("timers", () => {
    test("a rule acts within a tenth of a second of a press", async () => {
        const { of } = await passes("2m", [{ at: "61s", press: "light" }])
        expect(of("output", "lamp")[0].t - 61_000).toBeLessThan(100)
    })

    test("a countdown is a switch that shows its time left, wears no flash, and ends with the power", async () => {
        const { of } = await passes("20m", [
            { at: "5m", setting: { brief: "on" } },
            { at: "7m", expect: { lamp: "on", "brief time left": { min: 3, max: 3.1 } } },
            { at: "10m1s", expect: { lamp: "off", settings: { brief: false } } },
            { at: "11m", setting: { brief: "on" } },
            { at: "12m", power: "cycle" },
            { at: "13m", expect: { lamp: "off" } },
        ])
        expect(of("flashWrite").filter(({ t }) => t >= 300_000 && t < 720_000)).toEqual([])
    })

    test("one that is asked to outlives power cuts, and still ends", async () => {
        await passes("2h", [
            { at: "1m", setting: { lasting: "on" } },
            ...[20, 24, 28].map(minute => ({ at: `${minute}m`, power: "cycle" })),
            { at: "29m", expect: { lamp: "on" }, for: "31m" },
            { at: "75m", expect: { lamp: "off" }, power: "cycle" },
            { at: "76m", expect: { lamp: "off" } },
        ])
    })

    test("a timed override takes two writes, and returns to the standing one through a power cut", async () => {
        const { of } = await passes("40m", [
            { at: "5m", override: { lamp: { to: "on", for: "5m" } } },
            { at: "20m", override: { lamp: "on" } },
            { at: "21m", override: { lamp: { to: "off", for: "5m" } } },
            { at: "22m", power: "cycle" },
            { at: "25m", expect: { lamp: "off" } },
            { at: "28m", expect: { lamp: "on" } },
        ])
        const writes = (fromMs, toMs) => of("flashWrite").filter(({ t }) => t >= fromMs && t < toMs).length
        expect(writes(300_000, 1_200_000)).toBe(2 * writes(1_200_000, 1_260_000))
    })

    test("a daily limit by volume holds through power cuts", async () => {
        const { runs, alerts } = await passes("2h", [
            ...[1, 21, 41].flatMap(minute => [
                { at: `${minute}m`, press: "dose" },
                { at: `${minute + 19}m`, power: "cycle" },
            ]),
            { at: "70m", press: "dose" },
        ])
        expect(runs("doser").slice(0, 2)).toEqual([480, 480])
        expect(runs("doser").reduce((sum, seconds) => sum + seconds)).toBeLessThanOrEqual(20 * 60)
        expect(alerts).toEqual([expect.stringMatching(/not completed: it has delivered its daily limit/)])
    })
})
