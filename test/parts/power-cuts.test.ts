import { describe, expect, test } from "vitest"
import { runScenario } from "../../sim/index"
import { seededRandom } from "../../support/random"

/** Each output's runs, in whole minutes, and the alerts. */
async function play(duration, steps) {
    const events = []
    await runScenario(
        { duration, steps },
        { entry: "test/parts/firmware/yard.ts", onEvent: event => events.push(event) },
    )
    const runs = name => {
        const edges = events.filter(event => event.kind === "output" && event.name === name)
        const minutes = edges.map(({ t }) => Math.round(t / 60_000))
        return minutes.flatMap((minute, index) => (edges[index].value ? [[minute, minutes[index + 1]]] : []))
    }
    const alerts = events.filter(({ kind }) => kind === "alert").map(({ name, text }) => `${name}: ${text}`)
    return { events, runs, alerts, boots: events.filter(({ kind }) => kind === "boot").length }
}

const want = (wanted, at = "1m") => ({ at, setting: { wanted } })
const cut = (at, length) => ({ at, power: "off", for: length })

describe("a budget", () => {
    test.each([
        ["is new after a cut of two days", "49h", [cut("12m", "48h")], [[2892, 2902]]],
        ["stays spent after a cut of 20 hours", "21h", [cut("12m", "20h")], []],
        ["stays spent while the time is not known", "49h", [{ at: "12m", clock: "lost" }, cut("12m", "48h")], []],
    ])("%s", async (_, duration, steps, runsAfter) => {
        const { runs } = await play(duration, [want("pump"), ...steps])
        expect(runs("pump")).toEqual([[1, 11], ...runsAfter])
    })

    test("keeps what ran between the boot and the clock's first word", async () => {
        const before = [want("drip"), want("nothing", "5m"), { at: "9m", clock: "lost", for: "49h" }]
        const { runs } = await play("50h", [...before, cut("10m", "48h"), want("drip", "2891m")])
        const [, early, late] = runs("drip").map(([from, to]) => to - from)
        // Once the clock speaks, only what ran before the cut comes back.
        expect(early).toBeLessThanOrEqual(6)
        expect(Math.abs(early + late - 10)).toBeLessThanOrEqual(1)
    })

    test.each([1, 2])("holds in any 24 hours, whenever the power is cut (seed %i)", async seed => {
        const random = seededRandom(seed)
        const steps = []
        let minute = 1
        while (minute < 5 * 24 * 60) {
            const wantedAt = minute + Math.floor(70 * random() ** 3)
            const cutAt = wantedAt + 1 + Math.floor(8 * random())
            const minutesOff = 1 + Math.floor(20 * 60 * random() ** 2)
            minute = cutAt + minutesOff + 1
            steps.push(want("pump", `${wantedAt}m`), cut(`${cutAt}m`, `${minutesOff}m`), want("nothing", `${minute}m`))
            minute++
        }
        const { events } = await play(`${minute}m`, steps)
        const edges = events.filter(({ kind, name }) => kind === "output" && name === "pump")
        const spans = edges.flatMap(({ value, t }, index) => (value ? [[t, edges[index + 1].t]] : []))
        const dayUpTo = endMs =>
            spans.reduce(
                (sum, [from, to]) => sum + Math.max(0, Math.min(to, endMs) - Math.max(from, endMs - 86_400_000)),
                0,
            )
        expect(Math.max(...spans.map(([, to]) => dayUpTo(to)))).toBeLessThanOrEqual(600_000)
        expect(spans.at(-1)[0]).toBeGreaterThan(3 * 86_400_000)
    })
})

describe("a long rest", () => {
    test("goes on through a cut", async () => {
        const { runs } = await play("150m", [want("valve"), cut("30m", "1h")])
        expect(runs("valve")).toEqual([
            [1, 11],
            [131, 141],
        ])
    })

    test("begins anew after a cut during the run, which may have ended a moment ago", async () => {
        const { runs } = await play("260m", [want("valve"), cut("5m", "2h")])
        expect(runs("valve")).toEqual([
            [1, 5],
            [245, 255],
        ])
    })
})

describe("a timed override", () => {
    const twoHours = { at: "1m", override: { lamp: { to: "on", for: "2h" } } }

    test("ends on time though the power was cut", async () => {
        const { runs } = await play("3h", [twoHours, cut("20m", "1h")])
        expect(runs("lamp")).toEqual([
            [1, 20],
            [80, 121],
        ])
    })

    test("that ended during the cut does not come on again, though the clock takes a few seconds", async () => {
        const slow = { at: "10m", clock: "lost", for: "250m10s" }
        const { runs } = await play("265m", [twoHours, slow, cut("20m", "4h")])
        expect(runs("lamp")).toEqual([[1, 20]])
    })

    test("that is given after the boot is not shortened by a clock that comes late", async () => {
        const late = { at: "5m", clock: "lost", for: "5h" }
        const { runs } = await play("7h", [twoHours, late, cut("20m", "4h"), { ...twoHours, at: "270m" }])
        expect(runs("lamp").at(-1)[1]).toBe(390)
    })
})

describe("an output whose start resets the board", () => {
    test("is named, and tried less and less often, until it has started well", async () => {
        const weak = { at: "0s", fault: { heater: "weak-supply" }, for: "1h" }
        const { runs, alerts, boots } = await play("90m", [
            weak,
            want("heater"),
            { at: "89m", expect: { alert: false } },
        ])
        expect(boots).toBeLessThan(8)
        expect(alerts[0]).toMatch(/^heater: the board resets when the heater starts/)
        expect(runs("heater").at(-1)[1]).toBeUndefined()
    })

    test("is not what a row of power cuts is taken for", async () => {
        const cuts = [2, 3, 4, 5, 6, 7].map(minute => ({ at: `${minute}m`, power: "cycle" }))
        const { runs, alerts } = await play("20m", [want("heater"), ...cuts])
        expect([alerts, runs("heater").at(-1)]).toEqual([[], [7, undefined]])
    })
})

test("an open guard stays open through a cut, and says so again, until it is released", async () => {
    const weld = [want("a weld"), want("nothing", "90s")]
    const steps = [...weld, cut("2m", "1m"), { at: "10m", release: "lamp" }, cut("12m", "1m")]
    const { runs, alerts } = await play("15m", steps)
    expect(runs("mains")).toEqual([
        [0, 1],
        [10, 12],
        [13, undefined],
    ])
    expect(alerts.filter(alert => alert.includes("the mains is open"))).toHaveLength(2)
})
