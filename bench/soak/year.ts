// One unbroken run of the greenhouse, closed-loop under its limits: `npx tsx bench/soak/year.ts [days] [climate]`.
// It takes too long for `npm run bench`.
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { loadProject } from "../../tools/project/project"
import { DAY_MS, formatClock, HOUR_MS } from "../../support/duration"
import { ScenarioRun } from "../../sim/scenario/run"
import { scenarioFrom } from "../../sim/scenario/scenario"
import { packageRoot } from "../../tools/compile/compile"
import { compileFirmware } from "../../sim/trial/firmware"
import { vmRig } from "../../sim/targets/vm/vm-target"

const ROWS = 24

const days = Number(process.argv[2] ?? 365)
const climate = process.argv[3] ?? "spring"
setFlagsFromString("--expose-gc")
const collectGarbage = runInNewContext("gc") as () => void

const scenario = scenarioFrom(
    { duration: `${days}d`, world: { climate } as never, always: "limits.yaml" },
    `${packageRoot}/scenarios`,
)
const writesByDay = { day: 0, count: 0, most: 0 }
const run = await ScenarioRun.start(scenario, vmRig(compileFirmware(loadProject(packageRoot))), {
    onEvent(event) {
        if (event.kind === "flashWrite") {
            const day = Math.floor(event.t / DAY_MS)
            writesByDay.count = day === writesByDay.day ? writesByDay.count + 1 : 1
            Object.assign(writesByDay, { day, most: Math.max(writesByDay.most, writesByDay.count) })
        }
        const isNews =
            ["panic", "reset", "alert"].includes(event.kind) || (event.kind === "check" && event.verdict !== "passed")
        if (isNews) console.log(`  ${formatClock(event.t)} ${JSON.stringify(event)}`)
    },
})

let heap = { least: Infinity, most: 0 }
run.session.every(HOUR_MS, () => {
    const bytes = run.session.target.heapBytes!()
    if (bytes > 0) heap = { least: Math.min(heap.least, bytes), most: Math.max(heap.most, bytes) }
})

const megabytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(1)
const printRow = (cells: (string | number)[]): void =>
    console.log(cells.map(cell => String(cell).padStart(20)).join(""))
printRow(["day", "device heap, B", "simulator heap, MB", "resident, MB", "boots", "panics"])
for (let day = 0; day < days;) {
    day = Math.min(days, day + Math.ceil(days / ROWS))
    await run.runUntil(day * DAY_MS)
    collectGarbage()
    const { heapUsed, rss } = process.memoryUsage()
    const { boots, panics } = run.session.tally.counts
    printRow([day, `${heap.least} to ${heap.most}`, megabytes(heapUsed), megabytes(rss), boots, panics])
    heap = { least: Infinity, most: 0 }
}

const { summary, verdict } = await run.finish()
const { user, system } = process.cpuUsage()
console.log(
    `\nrules kept: ${summary.checks.passed}; broken: ${summary.checks.failed}; panics: ${summary.panics}; crashes: ${summary.crashes}`,
)
console.log(
    `alerts: ${summary.alerts}; in comfort: ${summary.comfortPercent} %; most flash writes in a day: ${writesByDay.most}`,
)
console.log(`${Math.round((1000 * days * DAY_MS) / (user + system))} times real time, by CPU time`)
process.exitCode = verdict === "passed" ? 0 : 1
