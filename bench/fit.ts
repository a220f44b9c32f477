// How well `weensy fit` finds worlds whose truth is known, and what it costs on real logs and on long ones.
import { spawnSync } from "node:child_process"
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { accountOf } from "../sim/fit/account"
import { describeFit } from "../sim/fit/describe"
import { fitLog } from "../sim/fit/fit"
import { readLog } from "../sim/fit/log"
import { worldText } from "../sim/fit/world-file"
import { InputError } from "../support/input-error"
import { packageRoot } from "../tools/compile/compile"
import { csvOf, generatedDay, record, riseOf } from "./support/logged-worlds"

const GENERATED_COUNT = 40
const REAL_LOGS = {
    "tclab.txt": "--sensor t1=4 --sensor t2=5 --output q1=2 --output q2=3",
    "building.csv": "--sensor air=Ti --output heater=Ph --room Ta",
}

/** The miss of a forecast of four hours at full power, as a share of the true rise. */
function missOf(seed: number, file: string): { miss: number; isGood: boolean } | undefined {
    const day = generatedDay(seed)
    const rows = [...record(day)]
    writeFileSync(file, csvOf(rows))
    const [sensors, outputs] = ["temperature", "heater"].map(name => new Map([[name, name]]))
    try {
        const fit = fitLog(readLog(file, { sensors, outputs, room: "room" in rows[0] ? "room" : undefined }))
        const account = accountOf(fit)
        const [fitted, truth] = [worldText(file, describeFit(fit), account), day.world].map(
            world => riseOf(world, { heater: 1 }, 4).temperature,
        )
        return { miss: Math.abs(fitted / truth - 1), isGood: account.isGood }
    } catch (error) {
        if (!(error instanceof InputError)) throw error
    }
}

function reportGenerated(folder: string): void {
    const all = Array.from({ length: GENERATED_COUNT }, (_, seed) => missOf(seed + 101, join(folder, "day.csv")))
    console.log(`${GENERATED_COUNT} generated days under a thermostat; ${all.filter(each => !each).length} refused.`)
    for (const isGood of [true, false]) {
        const misses = all.flatMap(each => (each?.isGood === isGood ? 100 * each.miss : [])).sort((a, b) => a - b)
        const [median, worst] = [misses[misses.length >> 1], misses.at(-1)].map(miss => miss?.toFixed(1))
        const figures = `: four hours at full power are off by ${median} % in the median, and ${worst} % at worst`
        console.log(`${misses.length} called ${isGood ? "good" : "rough"}${misses.length > 0 ? figures : ""}.`)
    }
}

/** In a process of its own, outside any project. */
function reportCommand(title: string, folder: string, file: string, flags: string): void {
    const tell = 'process.on("exit",()=>require("fs").writeSync(3,JSON.stringify(process.resourceUsage())))'
    writeFileSync(join(folder, "tell.cjs"), tell)
    const words = ["-r", "./tell.cjs", join(packageRoot, "bin/weensy.js"), "fit", file, ...flags.split(" ")]
    const { output } = spawnSync(process.execPath, words, { cwd: folder, stdio: ["ignore", "pipe", "pipe", "pipe"] })
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(String(output[3])) as NodeJS.ResourceUsage
    console.log(
        `\n${title}: ${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s of CPU, ${Math.round(maxRSS / 1024)} MB`,
    )
    console.log(String(output[1]).split("\n\n")[0] || String(output[2]))
}

export async function run(): Promise<void> {
    const folder = mkdtempSync(join(tmpdir(), "weensy-fit-"))
    try {
        reportGenerated(folder)
        for (const [name, flags] of Object.entries(REAL_LOGS)) {
            const file = join(packageRoot, "../shared/driven-logs", name)
            if (existsSync(file)) reportCommand(name, folder, file, flags)
            else console.log(`\n${name} is not in ../shared/driven-logs, and is skipped.`)
        }
        for (const rowCount of [10_000, 100_000, 1_000_000]) {
            const long = { ...generatedDay(1), stepSeconds: 10, hours: rowCount / 360 }
            writeFileSync(join(folder, "long.csv"), csvOf(record(long)))
            reportCommand(`${rowCount} rows`, folder, "long.csv", "--sensor temperature --output heater")
        }
    } finally {
        rmSync(folder, { recursive: true })
    }
}
