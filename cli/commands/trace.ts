import { once } from "node:events"
import type { Command } from "commander"
import type { ReplayOptions } from "../../tools/logs/index"
import { addFileFlags, collect } from "../log-flags"

const LINES_PER_WRITE = 10_000

export function register(program: Command): void {
    const command = program
        .command("trace")
        .description("print a logger's file as it will be replayed: a seconds,value line for each reading")
        .argument("<file>", "a CSV or text file from a logger, an app or a spreadsheet")
        .option("--column <name>", "its name, the start of its name, a Home Assistant entity, or its number from 1")
        .option("--where <column=value>", "read only the rows of one sensor")
        .option("--unit <unit>", "the unit of a temperature in the file: C, F or K")
        .option("--scale <points>", "map raw counts through two points, such as 560=0,380=100")
        .option("--missing <cell>", "a cell that means no reading; may be repeated", collect)
        .option("--keep <number>", "a number such as -99 that is a real reading; may be repeated", collect)
        .option("--max-gap <duration>", "the longest time between readings that is not a silence, such as 2h")
        .option("--between <how>", "how replay goes from one reading to the next: line or hold")
    addFileFlags(command).action(async (file: string, options: ReplayOptions) => {
        const { readSeries } = await import("../../tools/logs/index")
        const { seconds, values, notes } = readSeries(file, options)
        for (const note of notes) console.error(note)
        for (let from = 0; from < seconds.length; from += LINES_PER_WRITE) {
            const some = seconds.subarray(from, from + LINES_PER_WRITE)
            const text = Array.from(some, (second, index) => `${second},${values[from + index]}\n`).join("")
            if (!process.stdout.write(text)) await once(process.stdout, "drain")
        }
    })
}
