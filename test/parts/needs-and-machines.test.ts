import { expect, test } from "vitest"
import { kilnRig, play } from "../sim/kiln"

const world = {
    room: 15,
    start: 20,
    masses: { house: 100_000, soil: 200_000 },
    links: [["house", "room", 20], ["soil", "room", 10]], // prettier-ignore
    movers: { vent: { travel: "20s" }, valve: { travel: "10s" } },
    outputs: {
        out: { opens: "vent" },
        back: { closes: "vent" },
        turnOn: { opens: "valve" },
        turnOff: { closes: "valve" },
        pump: { into: "soil", watts: 300, while: "valve" },
    },
    upsets: [
        { into: "house", watts: 400 },
        { link: ["house", "room", 100], while: "vent" },
    ],
    sensors: { air: { in: "house" }, bed: { in: "soil" } },
}

async function passes(duration: string, steps: object[]) {
    const run = await play({ duration, world, steps }, kilnRig("../../parts/firmware/glasshouse.ts"))
    expect(
        run.checks.filter(({ verdict }) => verdict !== "passed").map(each => `${each.text}: ${each.detail}`),
    ).toEqual([])
    return run
}

test("a need airs by a vent, and heats through a pump that waits for its valve, and blames neither", async () => {
    const { of } = await passes("3h", [
        { at: "0s", expect: { noAlert: true, air: { max: 27 } }, for: "3h" },
        { at: "1h30m", expect: { bed: { min: 21.5, max: 22.5 } }, for: "1h29m" },
    ])
    expect(of("output", "out").length).toBeGreaterThan(4)
    const opened = of("output", "turnOn").filter(({ value }) => value === 0)
    for (const start of of("output", "pump").filter(({ value }) => value > 0)) {
        const latest = of("output", "turnOn").findLast(({ t }) => t <= start.t + 100)
        expect(opened).toContain(latest)
    }
})

test("a person's change to a scheduled target holds through a power cut, until the schedule's next change", async () => {
    await passes("3h10m", [
        { at: "10m", expect: { targets: { warmth: 22 } }, target: { warmth: 24 } },
        { at: "1h", power: "cycle" },
        { at: "2h58m", expect: { targets: { warmth: 24 } } },
        { at: "3h2m", expect: { targets: { warmth: 18 } }, power: "cycle" },
        { at: "3h5m", expect: { targets: { warmth: 18 } } },
    ])
})
