// Each fault between an output and its reading, beside the healthy case that is most like it.
import { describe, expect } from "vitest"
import { heads, PLANT, shareOn } from "./plant"
import { rules } from "./rig"

const { rule, contrast } = rules(PLANT)

describe.each([
    ["a heater", `const a = probed(); await start([a], [mover("up", a, 5)])`, "up", 20, -55],
    [
        "a cooler with no amount",
        `plant.rates = { down: -1.5 }; plant.room = 80; plant.truth = 55
        const a = probed(); await start([a], [mover("down", a)])`,
        "down",
        80,
        155,
    ],
])("%s", (_, declare, output, room, harshRoom) => {
    const usual = `${declare}; await live(240)`

    contrast(
        "gets a usual day's share while its probe is out, and full power while it is only outmatched",
        [
            `${usual}; plant.shows = () => ${room}; await live(240); say(plant.least); say(plant.most)
            plant.shows = undefined; await live(60)`,
            `${usual}; plant.room = ${harshRoom}; await live(240)`,
        ],
        (blind, outmatched) => {
            expect(heads(blind.alerts)).toEqual([`${output} has no effect on a`])
            expect(blind.alerts[0].minute).toBeLessThan(240 + 30)
            expect(shareOn(blind.runs(output), 280, 480)).toBeCloseTo(shareOn(blind.runs(output), 30, 240), 1)
            for (const truth of blind.said) expect(Math.abs(Number(truth) - 50)).toBeLessThan(20)
            expect(blind.clears.map(({ minute }) => minute > 480)).toEqual([true])

            expect(shareOn(outmatched.runs(output), 250, 480)).toBeGreaterThan(0.93)
            expect(heads(outmatched.alerts)).not.toContain(`${output} has no effect on a`)
        },
    )
    contrast(
        "is named when it is welded on, and not for a sudden change the same way",
        [
            `${usual}; plant.welded = "${output}"; await live(60)`,
            `${usual}; plant.truth += ${room < 50 ? 25 : -25}; await live(60)`,
        ],
        (welded, upset) => {
            expect(heads(welded.alerts)[0]).toBe(`${output} may be stuck on`)
            expect(upset.alerts).toEqual([])
        },
    )
})

const chamber = `plant.rates = { up: 2.5, down: -0.6 }; const a = probed({ high: 52 })
    await start([a], [mover("up", a, 5), mover("down", a, 3)]); await live(200)`
contrast(
    "a welded heater is named though the cooler fights it, and a dead heater is not taken for a welded cooler",
    [`${chamber}; plant.welded = "up"; await live(60)`, `${chamber}; plant.rates.up = 0; await live(120)`],
    (welded, dead) => {
        expect(heads(welded.alerts)[0]).toBe("up may be stuck on")
        expect(shareOn(welded.runs("down"), 230, 260)).toBe(1)
        expect(heads(dead.alerts)).toEqual(["up has no effect on a"])
    },
)

rule(
    "with no usual day known, a probe that was never in gets only trials",
    `plant.shows = () => 20; const a = probed(); await start([a], [mover("up", a, 5)]); await live(300)`,
    ({ runs, alerts }) => {
        expect(heads(alerts)).toEqual(["up has no effect on a"])
        expect(runs("up").length).toBeGreaterThan(3)
        expect(shareOn(runs("up"), 120, 300)).toBeLessThan(0.08)
    },
)

const sump = `plant.rates = { down: -4 }; plant.lag = 0.2; plant.room = 600; plant.tau = 1000; plant.truth = 55
    const a = probed(); await start([a], [mover("down", a, 4, MINUTE)]); await live(60)`
contrast(
    "a flood that takes a reading off its scale keeps the pump on, and a probe that jumps there does not",
    [`${sump}; plant.room = 4700; await live(240)`, `${sump}; plant.shows = () => 120; await live(240)`],
    (flood, failed) => {
        expect(shareOn(flood.runs("down"), 200, 300)).toBeGreaterThan(0.95)
        expect(shareOn(failed.runs("down"), 200, 300)).toBeLessThan(0.2)
    },
)

contrast(
    "a fan that does no good in muggy air is not blamed, as a pause shows; a blocked one is",
    [0.1, 0].map(
        rate => `plant.rates = { fan: ${rate} }; plant.truth = plant.room = 65; const a = probed()
            await start([a], [action("fan", { output: relay("fan"), effects: [lowers(a, 5)], conditional: true })])
            await live(180)`,
    ) as [string, string],
    (muggy, blocked) => {
        expect([muggy.alerts, muggy.runs("fan").length]).toEqual([[], 2])
        expect(heads(blocked.alerts)).toEqual(["fan has no effect on a"])
        expect(blocked.alerts[0].minute).toBeLessThan(40)
    },
)

describe("a dose", () => {
    const pot = `plant.rates = { up: 6 }; plant.tau = 2000; plant.truth = 39
        const a = probed(); await start([a], [mover("up", a, 3, 10 * MINUTE, 30_000)])`

    contrast(
        "that shows nowhere is soon left to trials, of which a person can call for one",
        ["", `allActuators()[0].release()`].map(
            word => `plant.shows = () => 30; ${pot}; await live(70)
                plant.shows = undefined; plant.truth = 30; ${word}; await live(30)`,
        ) as [string, string],
        (left, released) => {
            expect(heads(left.alerts)).toEqual(["up has no effect on a"])
            expect([left.runs("up").length, left.clears]).toEqual([3, []])
            expect(released.clears.map(({ text }) => text)).toEqual(["up"])
        },
    )
    contrast(
        "is named when its valve stays open, and not for a can of water",
        [
            `${pot}; await live(11); plant.welded = "up"; await live(30)`,
            `${pot}; await live(11); plant.truth += 30; await live(30)`,
        ],
        (open, watered) => {
            expect(heads(open.alerts)).toContain("up may be stuck on")
            expect(watered.alerts).toEqual([])
        },
    )
})

describe("a still reading", () => {
    const slab = `plant.step = 1; plant.rates = { up: 0.15 }; plant.lag = 60; plant.tau = 500; plant.truth = 39
        const a = probed(); await start([a], [mover("up", a, 5, 60 * MINUTE)])`

    contrast(
        "is no fault in a coarse probe on a slow plant, and is one when the probe has frozen",
        [`${slab}; await live(480)`, `plant.shows = () => 39; ${slab}; await live(480)`],
        (coarse, frozen) => {
            expect(coarse.alerts).toEqual([])
            expect(heads(frozen.alerts)).toContain("the a sensor is stuck at 39 u")
        },
    )
    const tank = `plant.step = 0.0625; plant.rates = { up: 0.036 }; plant.lag = 2; plant.tau = 500
        plant.room = 21.5; plant.truth = 24.5
        const a = probed({ low: 24, high: 28, criticalLow: 20, criticalHigh: 32, hysteresis: 1 })
        await start([a], [mover("up", a, 0.54, 15 * MINUTE)]); await live(757)`
    contrast(
        "is no fault where a cold room just matches the heater, and is one when the probe freezes there",
        [
            `${tank}; plant.room = 4.5; plant.truth = 22.5; await live(600)`,
            `${tank}; plant.room = 4.5; plant.truth = 22.5; await live(120); plant.shows = () => 22.5; await live(480)`,
        ],
        (matched, frozen) => {
            expect(heads(matched.alerts).filter(head => head !== "up is not enough for a")).toEqual([])
            expect(shareOn(matched.runs("up"), 800, 1350)).toBeGreaterThan(0.9)
            expect(heads(frozen.alerts).join()).toMatch(/is stuck at|has no effect/)
        },
    )
    contrast(
        "is doubted when a noisy probe comes to flicker between two values, and not in one that always has",
        ["await live(60)", ""].map(
            noisy => `plant.room = 45; const a = probed(); await start([a], [mover("up", a, 5)]); ${noisy}
                plant.step = 0.1; plant.shows = () => (reads++ % 3 ? 50 : 50.1); await live(90)`,
        ) as [string, string],
        (failed, quiet) => expect([heads(failed.alerts), quiet.alerts]).toEqual([["the a sensor may be frozen"], []]),
    )
})

rule(
    "a slow heater learns to stop early, so that it and a fridge do not undo each other",
    `plant.rates = { up: 1.2, down: -2 }; plant.lag = 18; plant.room = 10; plant.tau = 400
    const a = probed({ high: 52 })
    await start([a], [mover("up", a, 5, 20 * MINUTE), mover("down", a, 10, 15 * MINUTE)])
    await live(360); plant.most = 0; await live(480); say(plant.most)`,
    ({ runs, alerts, said }) => {
        expect(runs("up").filter(([from]) => from > 360).length).toBeGreaterThan(2)
        expect(runs("down").filter(([from]) => from > 360)).toEqual([])
        expect(Number(said[0])).toBeLessThan(50)
        expect(alerts).toEqual([])
    },
)

const states = `function sayState() { say(actions[0].watch.state) }`
contrast(
    "an output goes from learning to trusted, and on to outmatched in a frost, or to blind when it dies",
    ["plant.room = -70", "plant.rates.up = 0"].map(
        upset => `const a = probed(), actions = [mover("up", a, 5)]; ${states}
            await start([a], actions); await live(1); sayState(); await live(239); sayState()
            ${upset}; await live(60); sayState()`,
    ) as [string, string],
    (frost, dead) => {
        expect(frost.said).toEqual(["learning", "trusted", "outmatched"])
        expect(dead.said).toEqual(["learning", "trusted", "blind"])
    },
)

rule(
    "an output that was wired backwards is held off, and is used again once that is mended",
    `const a = probed(); await start([a], [mover("up", a, 5)]); plant.rates.up = -1.5; plant.room = 35
    await live(120); plant.rates.up = 1.5; await live(240); say(plant.truth)`,
    ({ alerts, clears, runs, said }) => {
        expect(heads(alerts)).toEqual(["up works backwards"])
        expect(shareOn(runs("up"), alerts[0].minute, 120)).toBeLessThan(0.15)
        expect(clears.map(({ minute }) => minute > 120)).toEqual([true])
        expect(Number(said[0])).toBeGreaterThan(39)
    },
)

contrast(
    "a probe that falls out where it is comfortable is found by a trial after a day, which a mild spell passes",
    ["plant.shows = () => 47", "plant.room = 47"].map(
        change =>
            `const a = probed(); await start([a], [mover("up", a, 5)]); await live(240); ${change}; await live(1500)`,
    ) as [string, string],
    (fallen, mild) => {
        expect(heads(fallen.alerts)).toEqual(["up has no effect on a"])
        expect(fallen.alerts[0].minute).toBeGreaterThan(1440)
        expect(mild.alerts).toEqual([])
        const trials = mild.runs("up").filter(([from]) => from > 300)
        expect(trials.map(([from, to]) => from > 1440 && to - from < 6)).toEqual([true])
    },
)

rule(
    "a dead heater is named though its band is not known at first, and follows a function",
    `let low: number; const a = probed({ low: () => low, high: undefined, hysteresis: undefined })
    await start([a], [mover("up", a)]); await live(5); low = 40; await live(120); plant.rates.up = 0; await live(90)`,
    ({ alerts }) => expect(heads(alerts).filter(head => head.startsWith("up"))).toEqual(["up has no effect on a"]),
)

rule(
    "a dead heater gets no credit for a minor helper that goes off and on with it",
    `const a = probed(); plant.rates = { up: 1.5, lamp: 0.2 }; plant.truth = 39; plant.room = 30
    await start([a], [mover("up", a, 5), mover("lamp", a, 1)]); plant.rates.up = 0
    for (let step = 0; step < 360; step++) {
        allActuators()[1].override(allActuators()[0].isOn() ? "on" : "off")
        await live(1 / 6)
    }`,
    ({ alerts }) => expect(heads(alerts)).toContain("up has no effect on a"),
)
