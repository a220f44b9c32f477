import { describe, expect, test } from "vitest"
import { runScenario } from "../../sim/index"

const MINUTE_MS = 60_000

/** The garden waters for ten minutes at 02:30, in Central European time. */
async function play(date, duration, steps = []) {
    const events = []
    await runScenario(
        { date, duration, steps },
        { entry: "test/clock/firmware/garden.ts", onEvent: event => events.push(event) },
    )
    const runs = name => {
        const edges = events.filter(event => event.kind === "output" && event.name === name)
        const minutes = edges.map(({ t }) => Math.round(t / MINUTE_MS))
        return minutes.flatMap((minute, index) => (edges[index].value ? [[minute, minutes[index + 1]]] : []))
    }
    const alerts = events.filter(({ kind }) => kind === "alert").map(({ name, text }) => `${name}: ${text}`)
    const notes = events.filter(({ kind }) => kind === "note").map(({ text }) => text)
    return { runs, alerts, notes }
}

const ONE_AT_NIGHT = "2026-06-02 01:00"

describe("a timed run", () => {
    test("is given once a day, for as long as its setting says", async () => {
        const { runs, alerts } = await play(ONE_AT_NIGHT, "27h", [{ at: "3h", setting: { minutes: 20 } }])
        expect(runs("valve")).toEqual([
            [90, 100],
            [1530, 1550],
        ])
        expect(alerts).toEqual([])
    })

    test("is left out in silence when it is not needed, and at the very first boot", async () => {
        const rainy = await play(ONE_AT_NIGHT, "2h", [{ at: "1m", set: { rain: 1 } }])
        const first = await play("2026-06-02 02:31", "1h")
        for (const { runs, alerts } of [rainy, first]) expect([runs("valve"), alerts]).toEqual([[], []])
    })

    test.each([
        ["summer time begins", "2026-03-29 01:00", [60, 70]],
        ["summer time ends", "2026-10-25 01:00", [90, 100]],
        ["the date names a zone", "2026-06-02 00:00Z", [30, 40]],
    ])("is given once when %s", async (_, date, run) => {
        const { runs, alerts } = await play(date, "4h", [{ at: "125m", power: "cycle" }])
        expect([runs("valve"), alerts]).toEqual([[run], []])
    })

    test("is made up for after a short power cut", async () => {
        const { runs, alerts } = await play(ONE_AT_NIGHT, "3h", [{ at: "1h", power: "off", for: "1h" }])
        expect([runs("valve"), alerts]).toEqual([[[120, 130]], []])
    })

    test.each([
        ["a long power cut", { at: "1h", power: "off", for: "4h" }, [], "was missed"],
        ["a cut of days", { at: "1h", power: "off", for: "25h" }, [[1560, 1570]], "was missed"],
        ["a cut in the middle", { at: "95m", power: "cycle" }, [[90, 95]], "was cut short"],
        ["an override", { at: "1h", override: { valve: "off" }, for: "5h" }, [], "was not completed"],
    ])("that is lost to %s calls a person", async (_, step, given, words) => {
        const { runs, alerts } = await play(ONE_AT_NIGHT, step.for === "25h" ? "27h" : "7h", [step])
        expect(runs("valve")).toEqual(given)
        expect(alerts).toEqual([expect.stringMatching(`valve timer: .*${words}`)])
    })

    test("goes on through a crash, and waits out a short hold", async () => {
        const steps = [
            { at: "92m", crash: "valve timer" },
            { at: "95m", override: { valve: "off" }, for: "10m" },
        ]
        const { runs, alerts } = await play(ONE_AT_NIGHT, "3h", steps)
        expect(runs("valve")).toEqual([
            [90, 95],
            [105, 110],
        ])
        expect(alerts).toEqual([])
    })

    test.each(["-1h", "+23h", "-24h", "+365d"])(
        "is not doubled or dropped when the clock is %s off for a while",
        async off => {
            const { runs, alerts } = await play(ONE_AT_NIGHT, "26h", [{ at: "2h", clock: off, for: "2h" }])
            expect(runs("valve")).toEqual([
                [90, 100],
                [1530, 1540],
            ])
            // A year on, the weekly drip has missed its Mondays, and says so.
            const others = alerts.filter(alert => off !== "+365d" || !alert.startsWith("drip"))
            expect(others).toEqual([expect.stringContaining("clock: the clock jumped")])
        },
    )
})

test("a schedule follows the time and the weekday", async () => {
    const { runs } = await play("2026-06-06 20:00", "36h")
    expect(runs("lamp")).toEqual([
        [0, 60],
        [2100, undefined],
    ])
})

test("a board that has been told the time counts on without its source", async () => {
    const { runs, alerts } = await play(ONE_AT_NIGHT, "2h", [{ at: "10m", clock: "lost" }])
    expect(runs("valve")).toEqual([[90, 100]])
    expect(alerts).toEqual([expect.stringContaining("counts on by itself")])
})

test("while the time is not known, each does what it declared, and a person is called", async () => {
    const { runs, alerts } = await play(ONE_AT_NIGHT, "25h", [{ at: 0, clock: "lost" }])
    expect([runs("valve"), runs("drip"), runs("lamp")]).toEqual([[], [[1440, 1441]], [[0, undefined]]])
    expect(alerts).toEqual([expect.stringContaining("the time is not known")])
})

test.each([
    ["25h", "right", 2],
    ["20h", "right", 1],
    ["25h", "lost", 1],
])("after %s without power and a clock that is %s, a spent budget has had %i runs", async (off, clock, count) => {
    const steps = [
        { at: "1m", override: { pump: "on" } },
        { at: "30m", power: "off", for: off },
        { at: "1h", clock },
    ]
    const { runs } = await play("2026-06-02 08:00", `${parseInt(off) + 1}h`, steps)
    expect(runs("pump")).toHaveLength(count)
})

test("the timeline says once when the run begins on the firmware's wall", async () => {
    const { notes } = await play(ONE_AT_NIGHT, "10m", [{ at: "5m", power: "cycle" }])
    expect(notes).toEqual([expect.stringContaining("Tuesday 2026-06-02 01:00")])
})

test("a wrong date, and a clock's fault for a firmware with no clock, are refused", async () => {
    await expect(play("28.3.2026", "1m")).rejects.toThrow("such as 2026-03-28 22:00")
    await expect(play(ONE_AT_NIGHT, "1m", [{ at: 0, clock: "2h" }])).rejects.toThrow("such as +2h")
    await expect(runScenario({ duration: "1m", steps: [{ at: 0, clock: "lost" }] })).rejects.toThrow("has no clock")
})
