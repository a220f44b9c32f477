// The greenhouse's test build, the largest firmware here, online for days in a world whose sensors fail now and then.
// Home Assistant restarts every hour, in a full TCP segment. `npx tsx bench/network-days.ts [days]`
import { compileWithNetwork } from "../sim/net/network-build"
import { ScenarioRun } from "../sim/scenario/run"
import { scenarioFrom } from "../sim/scenario/scenario"
import type { Vm } from "../sim/targets/vm/vm"
import { IdleBroker } from "../sim/trial/idle-broker"
import { DAY_MS, HOUR_MS } from "../support/duration"
import { publishPacket } from "../test/net/support/shipped"
import { networkedRig } from "../test/support/fleet"
import { packageRoot } from "../tools/compile/compile"
import { loadProject } from "../tools/project/project"

const SEGMENT_BYTES = 1460
const SENSORS = ["temperature", "humidity", "soil", "light"]

const days = Number(process.argv[2] ?? 3)
const breakAll = (at: string, fault: string): object => ({
    at,
    fault: Object.fromEntries(SENSORS.map(name => [name, fault])),
})
const steps = Array.from({ length: days }, (_, day) => [
    breakAll(`${24 * day + 10}h`, "nan"),
    breakAll(`${24 * day + 12}h`, "clear"),
]).flat()
const scenario = scenarioFrom({ duration: `${days}d`, world: { climate: "spring" }, steps } as never, packageRoot)

let board: Pick<Vm, "socketEvent">
const broker = new IdleBroker(() => board as Vm)
const rig = networkedRig(compileWithNetwork(loadProject(packageRoot), "Soak"), opened => ((board = opened), broker))
const run = await ScenarioRun.start(scenario, rig, {})

const birth = publishPacket("homeassistant/status", "online")
const segment = Buffer.alloc(SEGMENT_BYTES - (SEGMENT_BYTES % birth.length), birth)
let mostBytes = 0
run.session.every(HOUR_MS, () => board.socketEvent("data", segment))
run.session.every(HOUR_MS / 6, () => void (mostBytes = Math.max(mostBytes, run.session.target.heapBytes!())))

for (let day = 1; day <= days; day++) {
    await run.runUntil(day * DAY_MS)
    const { panics } = run.session.tally.counts
    console.log(`day ${day}: ${broker.published} messages, at most ${mostBytes} bytes live, ${panics} panics`)
}
process.exitCode = (await run.finish()).summary.panics === 0 ? 0 : 1
