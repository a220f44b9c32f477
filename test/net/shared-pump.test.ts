import { join } from "node:path"
import { beforeAll, expect, test } from "vitest"
import type { SimEvent } from "../../sim/session/events"
import { loadProject } from "../../tools/project/project"
import { compileWithNetwork } from "../../sim/net/network-build"
import { seededRandom } from "../../support/random"
import { packageRoot } from "../../tools/compile/compile"
import type { Program } from "../../tools/compile/program"
import { type BrokerKind, onEachBroker, startNetwork } from "./support/network"

const MINUTE_MS = 60_000
const programs: Record<string, Program> = {}

beforeAll(() => {
    for (const name of ["greenhouse", "pump-house"]) {
        programs[name] = compileWithNetwork(loadProject(join(packageRoot, "examples/shared-pump", name)), name)
    }
})

/** When a valve was open, as the simulated part saw it. */
function turns(events: SimEvent[]) {
    const open: [from: number, to: number][] = []
    for (const event of events) {
        if (event.kind !== "output") continue
        if (event.value > 0) open.push([event.t, Infinity])
        else if (open.at(-1)?.[1] === Infinity) open.at(-1)![1] = event.t
    }
    return open
}

async function garden(kind: BrokerKind) {
    const network = await startNetwork(kind)
    network.fleet.options.stepMs = 250
    const boards = []
    for (const [seed, name] of ["pump-house", "greenhouse", "greenhouse"].entries()) {
        const path = await network.addPath()
        const session = await network.addSession(programs[name], { seed }, path)
        if (name === "greenhouse") await session.perform({ step: "set", name: "soil", value: 20 })
        boards.push({ session, path })
    }
    const [east, west] = boards.slice(1).map(
        ({ session }) =>
            () =>
                turns(session.events),
    )
    const overlaps = () => east().filter(([from, to]) => west().some(other => other[0] < to && from < other[1]))
    return { ...network, boards, east, west, overlaps }
}

test("two dry greenhouses take turns of 30 s", async () => {
    const { fleet, east, west, overlaps } = await garden("aedes")
    await fleet.run(5 * MINUTE_MS)
    expect(Math.min(east().length, west().length)).toBeGreaterThanOrEqual(2)
    expect(Math.abs(east().length - west().length)).toBeLessThanOrEqual(1)
    for (const [from, to] of [east()[0], west()[0]]) expect(to - from).toBeCloseTo(29_000, -3.4)
    expect(overlaps()).toEqual([])
})

test("a keeper that restarts in the middle of a turn gives no second one", async () => {
    const { boards, until, fleet, east, west, overlaps } = await garden("aedes")
    await until(() => east().length + west().length)
    await boards[0].session.perform({ step: "power", value: "cycle" })
    await fleet.run(2 * MINUTE_MS)
    expect(Math.min(east().length, west().length)).toBeGreaterThanOrEqual(1)
    expect(overlaps()).toEqual([])
})

test("a board that panics at the very end of its turn has closed its valve before the next", async () => {
    const { boards, until, fleet, east, west, overlaps } = await garden("aedes")
    for (let round = 0; round < 3; round++) {
        const before = [east().length, west().length]
        await until(() => east().length > before[0] || west().length > before[1])
        const holder = boards[east().length > before[0] ? 1 : 2]
        await fleet.run(27_000)
        await holder.session.perform({ step: "panic" })
    }
    await fleet.run(MINUTE_MS)
    expect([...east(), ...west()].filter(([from, to]) => to - from > 31_000 && to < Infinity)).toHaveLength(3)
    expect(overlaps()).toEqual([])
})

onEachBroker(kind => {
    test("never both hold the pump, through partitions, late messages, restarts and power cuts", async () => {
        const { boards, broker, fleet, until, east, west, overlaps } = await garden(kind)
        const random = seededRandom(kind === "aedes" ? 1 : 2)
        const pick = <T>(items: T[]) => items[Math.floor(random() * items.length)]
        const pause = (longestMs: number) => fleet.run(random() * longestMs)
        for (let round = 0; round < (kind === "aedes" ? 40 : 8); round++) {
            const { session, path } = pick(boards)
            const faults = [
                async () => (path.hang(), await pause(40_000), path.heal("lost")),
                async () => (path.hang(), await pause(9000), path.heal("late")),
                async () => (await broker.kill(), await pause(10_000), await broker.start()),
                () => session.perform({ step: "power", value: "cycle" }),
                () => session.perform({ step: "crash", name: pick(["mind", "mqtt", "network"]) }),
            ]
            await faults[round % faults.length]()
            await pause(50_000)
        }
        const during = [east().length, west().length]
        await until(() => east().length > during[0] && west().length > during[1], 5 * MINUTE_MS)
        expect(during[0] + during[1]).toBeGreaterThanOrEqual(kind === "aedes" ? 10 : 1)
        expect(overlaps()).toEqual([])
    })
})
