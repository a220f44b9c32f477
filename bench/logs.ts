// How fast a logger's large file is read, and in how much memory.
import { spawnSync } from "node:child_process"
import { appendFileSync, mkdtempSync, statSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { parse } from "csv-parse/sync"
import { packageRoot } from "../tools/compile/compile"
import { readColumns } from "../tools/logs/index"
import { rowsOf, type Separator } from "../tools/logs/rows"
import { seededRandom } from "../support/random"

const MINUTES_IN_YEAR = 525_600

interface Case {
    name: string
    header: string
    separator: Separator
    columns: string[]
    row(iso: string, reading: () => string): string[]
}

const dayFirst = (iso: string): string =>
    `${iso.slice(8, 10)}.${iso.slice(5, 7)}.${iso.slice(0, 4)} ${iso.slice(11, 19)}`

const CASES: Case[] = [
    {
        name: "3 columns, ISO times",
        header: "time,temp_f,rh",
        separator: ",",
        columns: ["temp"],
        row: (iso, reading) => [iso, reading(), reading()],
    },
    {
        name: "22 columns, day first, decimal commas, 3 read",
        header: ["Date Time", ...Array.from({ length: 21 }, (_, index) => `c${index}`)].join(";"),
        separator: ";",
        columns: ["c1", "c4", "c16"],
        row: (iso, reading) => [dayFirst(iso), ...Array.from({ length: 21 }, () => reading().replace(".", ","))],
    },
]

function cpuSeconds(work: () => unknown): number {
    const before = process.cpuUsage()
    work()
    const { user, system } = process.cpuUsage(before)
    return (user + system) / 1e6
}

/** In a process of its own, whose peak is then the command's alone. */
function reportMemory(folder: string, reading: () => string): void {
    const file = join(folder, "five-years.csv")
    writeFileSync(file, "time,temp,rh\r\n")
    for (let day = 0; day < 5 * 365; day++) {
        const times = Array.from({ length: 1440 }, (_, minute) => new Date(Date.UTC(2020, 0, 1 + day, 0, minute)))
        appendFileSync(
            file,
            times.map(time => `${time.toISOString().slice(0, 16)},${reading()},${reading()}\r\n`).join(""),
        )
    }
    const tellPeak = 'process.on("exit",()=>require("fs").writeSync(3,String(process.resourceUsage().maxRSS)))'
    writeFileSync(join(folder, "peak.cjs"), tellPeak)
    const flags = ["--max-old-space-size=512", "--require", join(folder, "peak.cjs")]
    const { output, status } = spawnSync(
        process.execPath,
        [...flags, join(packageRoot, "bin/weensy.js"), "trace", file, "--column", "temp"],
        { stdio: ["ignore", "ignore", "inherit", "pipe"] },
    )
    if (status !== 0) throw new Error("weensy trace failed")
    const [fileMb, peakMb] = [statSync(file).size / 2 ** 20, Number(String(output[3])) / 1024]
    console.log(
        `Five years at a row a minute (${fileMb.toFixed(0)} MB): \`weensy trace\` peaks at ${peakMb.toFixed(0)} MB, ${(peakMb / fileMb).toFixed(1)} times the file`,
    )
}

export async function run(): Promise<void> {
    const folder = mkdtempSync(join(tmpdir(), "weensy-bench-"))
    const file = join(folder, "year.csv")
    const random = seededRandom(1)
    const reading = (): string => (random() * 90).toFixed(2)
    console.log("A year of readings at one a minute, in CPU seconds")
    try {
        for (const { name, header, separator, columns, row } of CASES) {
            const times = Array.from(
                { length: MINUTES_IN_YEAR },
                (_, minute) => new Date(Date.UTC(2025, 0, 1, 0, minute)),
            )
            const text = [header, ...times.map(time => row(time.toISOString(), reading).join(separator)), ""].join("\n")
            writeFileSync(file, text)
            const loading = cpuSeconds(() =>
                readColumns(
                    file,
                    {},
                    columns.map(column => ({ column })),
                ),
            )
            const splitting = cpuSeconds(() => parse(text, { delimiter: separator, on_record: () => null }))
            const ownSplitting = cpuSeconds(() => {
                for (const row of rowsOf([text], separator)) void row
            })
            const size = `${(text.length / 2 ** 20).toFixed(0)} MB`
            console.log(
                `  ${name} (${size}): ${loading.toFixed(1)} s; csv-parse splits it ${(splitting / ownSplitting).toFixed(1)} times slower`,
            )
        }
        reportMemory(folder, reading)
    } finally {
        rmSync(folder, { recursive: true })
    }
}
