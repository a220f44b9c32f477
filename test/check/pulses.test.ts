// What the check's program does to the pins, whatever the host asks.
import { rmSync } from "node:fs"
import { afterAll, expect, onTestFinished, test } from "vitest"
import { Bench } from "../../sim/check/bench"
import { mistakeIn } from "../../sim/check/mistakes"
import { readSettings } from "../../sim/targets/vm/store"
import { boardWiring, desktopImage } from "../../sim/trial/build"
import { WITH_CHECK } from "../../tools/check/checked-board"
import { loadProject } from "../../tools/project/project"
import { until } from "../support/pty-board"
import { checkedProject, PINS } from "./project"

const root = checkedProject()
afterAll(() => rmSync(root, { recursive: true }))

async function bench(...mistakes: string[]) {
    const wiring = boardWiring(loadProject(root), "pico")
    const made = new Bench(
        wiring,
        desktopImage(loadProject(root), "pico", { epilogue: WITH_CHECK }),
        mistakes.map(text => mistakeIn(wiring, text)),
    )
    onTestFinished(() => made.close())
    await made.link.board.greet()
    const changes = (gpio: number) => made.hardware.outputChanges.filter(change => change.gpio === gpio)
    const pulseMs = (gpio: number) => changes(gpio)[2].atMs - changes(gpio)[1].atMs
    return { made, board: made.link.board, levels: (gpio: number) => changes(gpio).map(({ level }) => level), pulseMs }
}

test("a pulse keeps to its output's longest run and rest, one at a time, and nothing is stored", async () => {
    const { made, board, levels, pulseMs } = await bench()
    const [first, second] = await Promise.all([board.pulse("heater"), board.pulse("pump")])
    expect([first, second > 0, levels(PINS.pump)]).toEqual([0, true, [0]])
    expect(await board.pulse("heater")).toBeGreaterThan(55_000)
    expect([await board.pulse("pump"), await board.pulse("air")]).toEqual([0, 0])
    expect([PINS.heater, PINS.pump, PINS.air].map(levels)).toEqual([[1, 0, 1], [0, 1, 0], [1, 0, 1]]) // prettier-ignore
    expect(pulseMs(PINS.heater)).toBeLessThan(1100)
    expect(pulseMs(PINS.pump)).toBeLessThan(600)
    expect(readSettings(made.vm.flash())).toEqual({})
})

test("the board ends a pulse by itself when the host goes away", async () => {
    const { made, board, levels } = await bench()
    board.pulse("heater").catch(() => {})
    await until(() => levels(PINS.heater).length === 2)
    made.link.close()
    made.vm.runUntil(made.vm.nowMs + 1100)
    expect(levels(PINS.heater)).toEqual([1, 0, 1])
})

test("a relay that works the other way round is turned off, and stays so", async () => {
    const { made, board } = await bench("polarity:heater")
    await board.invert("heater")
    const laterMs = made.vm.nowMs + 1500
    await until(() => made.vm.nowMs > laterMs)
    expect(made.lookAtRelays()).toMatch(/heater has clicked, and is off/)
})
