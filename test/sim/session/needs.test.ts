import { expect, test } from "vitest"
import { kilnRig, play } from "../kiln"

const bath = () => kilnRig("bath.ts")
const world = {
    start: 30,
    masses: { element: 1000, water: 15_000 },
    links: [
        ["element", "water", 25],
        ["water", "room", 5],
    ],
    outputs: { heater: { into: "element", watts: 800 } },
    sensors: { water: { in: "water", lag: "10s" } },
}
const failures = ({ checks }) =>
    checks.filter(({ verdict }) => verdict !== "passed").map(({ text, detail }) => `${text}: ${detail}`)

test("a target is changed, is held through a power cut, and what is learned is told now and then", async () => {
    const steps = [
        { at: "0s", target: { warmth: 45 } },
        { at: "20m", power: "cycle" },
        { at: "40m", expect: { targets: { warmth: 45 }, water: { min: 44, max: 46 } } },
        { at: "40m", target: { warmth: 90 } },
    ]
    const run = await play({ duration: "1h", world, steps }, bath())
    expect(failures(run)).toEqual([expect.stringMatching(/^at 40m, target warmth 90: .*criticalHigh/)])
    expect(run.summary.sensors.water.comfortPercent).toBeGreaterThan(60)
    expect(run.of("learned").length).toBeLessThan(6)
    expect(run.of("learned").at(-1)).toMatchObject({ action: "heater", text: expect.stringContaining("holds 45") })
})

test("a need is turned off for a while, and a band is moved", async () => {
    const steps = [
        { at: "30s", expect: { heater: "on", tap: "off" } },
        { at: "1m", mode: { warmth: "off" }, for: "2m" },
        { at: "1m30s", expect: { heater: "off" }, for: "90s" },
        { at: "3m", expect: { heater: "on" }, within: "30s" },
        { at: "3m", band: { fullness: { low: 60 } }, expect: { tap: "on" }, within: "1m" },
    ]
    expect(failures(await play({ duration: "4m", world, steps }, bath()))).toEqual([])
})

test("with no world an output is named but not held back, and a note says so", async () => {
    const pinned = { duration: "2h", sensors: { level: 30, water: 45 } }
    const [spared, held] = [await play(pinned, bath()), await play({ ...pinned, holdBack: true }, bath())]
    expect(spared.of("note")).toMatchObject([{ text: expect.stringContaining("tap is named but not held back") }])
    expect(spared.of("alert", "tap")).not.toEqual([])
    expect(held.of("note")).toEqual([])
    expect(held.summary.outputs.tap.onSeconds).toBeLessThan(spared.summary.outputs.tap.onSeconds / 2)
})
