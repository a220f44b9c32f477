// Two heaters on one need, each of which hides what the other does.
import { expect } from "vitest"
import { heads, PLANT, shareOn } from "./plant"
import { rules } from "./rig"

const { rule, contrast } = rules(PLANT)

const pair = (minutes: number) => `plant.rates = { main: 1.5, spare: 1.5 }; const a = probed()
    const spare = action("spare", { output: relay("spare", { requires: [a.sensor] }), effects: [raises(a, 5)], cost: 2 })
    await start([a], [mover("main", a, 5), spare]); await live(${minutes}); plant.least = plant.most = plant.truth`

for (const minutes of [120, 129, 137]) {
    contrast(
        `a dead heater is named though its backup covers for it, and one that a frost outmatches is not (at ${minutes})`,
        [
            `${pair(minutes)}; plant.rates.main = 0; await live(90)`,
            `${pair(minutes)}; plant.room = -68; await live(180)`,
        ],
        (dead, frost) => {
            expect(heads(dead.alerts)).toEqual(["main has no effect on a"])
            expect(dead.alerts[0].minute).toBeLessThan(minutes + 70)
            expect(frost.alerts).toEqual([])
            expect(shareOn(frost.runs("main"), minutes + 30, minutes + 180)).toBeGreaterThan(0.8)
        },
    )
}

contrast(
    "both are rationed while the probe is out, and neither in a frost that is too much for them",
    [
        `${pair(240)}; plant.shows = () => 20; await live(180); say(plant.most)`,
        `${pair(240)}; plant.room = -160; await live(180)`,
    ],
    (blind, frost) => {
        expect(heads(blind.alerts)).toEqual(["main has no effect on a", "spare has no effect on a"])
        expect(blind.alerts[1].minute).toBeLessThan(240 + 45)
        expect(Number(blind.said[0])).toBeLessThan(80)
        expect(heads(frost.alerts).join()).not.toContain("no effect")
        for (const name of ["main", "spare"]) expect(shareOn(frost.runs(name), 260, 420)).toBeGreaterThan(0.9)
    },
)

rule(
    "a backup does not sit out a pause once the need is well outside its band",
    `${pair(120)}; plant.rates.main = 0; plant.room = -40; await live(90); say(plant.least)`,
    ({ alerts, said }) => {
        expect(heads(alerts)).toContain("main has no effect on a")
        expect(Number(said[0])).toBeGreaterThan(25)
    },
)

const pumps = `plant.rates = { one: 6, two: 6 }; plant.lag = 0.5; plant.tau = 600; plant.room = 0; plant.truth = 39
    const a = probed(); const pump = (name: string) => mover(name, a, 3, 10 * MINUTE, 30_000)
    await start([a], [pump("one"), pump("two")]); await live(400)`
contrast(
    "two pumps are rationed before they flood a bed whose probe is out, and not in a dry spell",
    [
        `${pumps}; plant.shows = () => 30; await live(200); say(plant.most)`,
        `${pumps}; plant.tau = 100; await live(400)`,
    ],
    (blind, dry) => {
        expect(heads(blind.alerts)).toEqual(["one has no effect on a", "two has no effect on a"])
        expect(blind.decisions.join()).toContain("(blind)")
        expect(Number(blind.said[0])).toBeLessThan(70)
        expect(dry.decisions.join()).not.toContain("(blind)")
    },
)

contrast(
    "an output that two actions drive at two levels is not blamed in a frost, and is named once when it dies",
    ["plant.room = -60", "plant.rates.up = 0"].map(
        upset => `const a = probed(), output = relay("up", { levels: true, requires: [a.sensor] })
            const at = (name: string, level: number, cost: number) => action(name, { output, level, cost, effects: [raises(a, 7 * level)] })
            await start([a], [at("full", 1, 3), at("gentle", 0.5, 1)]); await live(120); ${upset}; await live(120)`,
    ) as [string, string],
    (frost, dead) => {
        expect(heads(frost.alerts).join()).not.toContain("no effect")
        expect(heads(dead.alerts)).toEqual(["up has no effect on a"])
    },
)
