// Counts the opcodes of a decision. The VM ends a fiber that runs 131,072 of them without a yield, so how far an idle
// loop gets after the decision tells how many it took.
import { compile, packageRoot } from "../../tools/compile/compile"
import { Vm } from "../../sim/targets/vm/vm"

const OPCODE_LIMIT = 131_072
const NEEDS = 8

/** What has happened since the decision before. */
export const NEWS = [
    "nothing",
    "a motive begins",
    "a motive ends",
    "a verdict",
    "all begin at once",
    "all has failed",
] as const
export type News = (typeof NEWS)[number]

/** Each of 8 needs has two actions, on 7 outputs, with side effects, interlocks and a budget. The uptime gives the case. */
const SOURCE = `
import * as ds from "@devicescript/core"
import { action, actuator, allActuators, interlock, lowers, need, raises, sensor, sleep, actor } from "weensy"
import type { Action, Need } from "weensy"
import { dropFences } from "./src/kernel/heap"
import { act } from "./src/psi/act"
import { judge } from "./src/psi/judge"
import { NeedLoop } from "./src/psi/loop"
import { declareMemory } from "./src/psi/memory"
import { prepare } from "./src/psi/prepare"

dropFences()
const pressing = Math.floor(ds.millis() / 1000) % 10
const news = Math.floor(ds.millis() / 10_000) % 10
const isMetered = ds.millis() >= 100_000
const needs: Need[] = []
const actions: Action[] = []
const values: number[] = []
function press(count: number) {
    for (let index = 0; index < ${NEEDS}; index++) values[index] = index < count ? 20 + 2 * index : 50
}
async function declareNeed(index: number) {
    const part = sensor("s" + index, { unit: "u", range: [0, 100], maxChangePerMinute: Infinity })
    part.wire({ read: () => values[index] })
    await part.start()
    needs.push(need("n" + index, { sensor: part, low: 40, high: 60, criticalLow: 0, criticalHigh: 100 }))
}
press([pressing, pressing - 1, pressing, pressing, 0, pressing][news])
for (let index = 0; index < ${NEEDS}; index++) await declareNeed(index)
for (let index = 0; index < 7; index++) {
    const output = actuator("o" + index, { watts: 100 })
    output.wire({ write: () => {} })
    await output.start()
}
for (let index = 0; index < 16; index++) {
    const output = allActuators()[index % 7]
    const effects = [raises(needs[index % 8], 10)]
    if (index % 4 === 3) effects.push(lowers(needs[(index + 2) % 8], 2))
    actions.push(action("a" + index, { output, effects, cost: 1 + index / 8 }))
}
interlock(allActuators()[0], allActuators()[1])
interlock(allActuators()[4], allActuators()[5])
declareMemory()
const plan = { needs, actions, powerBudgetWatts: 500 }
// No influences are declared: with them, a mind this large runs out of heap.
const loop = new NeedLoop(prepare(plan))
const self = actor<void, void>({ init: () => {}, handle: () => {} })
await self.start()
for (let round = 0; round < (news === 5 ? 250 : 3); round++) {
    await sleep(10_000)
    await act(self, plan, loop.decide(), 10_000)
    if (news === 5 && round % 30 === 29) for (const each of actions) if (each.run) judge(each, true)
}
press(news === 2 ? pressing - 1 : pressing)
if (news === 3) judge(actions.find(each => !!each.run), true)
await sleep(16_000)
if (isMetered) loop.decide()
while (true) console.log("idle")`

function idleTurns(uptimeMs: number): number {
    const { bytecode } = compile({ root: packageRoot, entry: "decide.ts", files: { "decide.ts": SOURCE } })
    let turns = 0
    let panic: number | undefined
    const vm = new Vm({
        bytecode,
        uptimeMs,
        onLog: line => (turns += Number(line === "> idle")),
        onPanic: code => (panic = code),
    })
    vm.runUntil(uptimeMs + 3_600_000, () => panic !== undefined)
    if (panic !== 60001) throw new Error(`the opcode meter ended with ${panic}`)
    return turns
}

/** With `motives` of the 8 needs outside their bands. Exact to about ten opcodes. */
export function opcodesPerDecision(motives: number, news: News): number {
    const uptimeMs = 1000 * motives + 10_000 * NEWS.indexOf(news)
    return Math.round(OPCODE_LIMIT * (1 - idleTurns(uptimeMs + 100_000) / idleTurns(uptimeMs)))
}
