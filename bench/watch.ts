// How often the watch cries wolf, and how often a fault goes critical in silence, over generated plants.
// WEENSY_PLANTS is how many; the default of 1,000 takes hours of one core.
import { FAULTS, generatedCase, runCase } from "./plants/mishaps"

const printRow = (cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`)

export async function run(): Promise<void> {
    const count = Number(process.env.WEENSY_PLANTS ?? 1000)
    if (!Number.isInteger(count) || count < 1) throw new Error("WEENSY_PLANTS: give the number of plants")
    const rows = new Map(FAULTS.map(fault => [fault, { runs: 0, named: 0, critical: 0, silent: [] as number[] }]))
    const alarmed: number[] = []
    for (let seed = 1; seed <= count; seed++) {
        const plant = generatedCase(seed)
        if ((await runCase(plant, false)).alerts.length > 0) alarmed.push(seed)
        const { isNamed, criticalAtMs, isSilent } = await runCase(plant, true)
        const row = rows.get(plant.fault)!
        row.runs++
        if (isNamed) row.named++
        if (criticalAtMs !== undefined) row.critical++
        if (isSilent) row.silent.push(seed)
    }
    console.log(
        `Healthy plants with an alert: ${alarmed.length} of ${count}. Their seeds: ${alarmed.join(", ") || "none"}\n`,
    )
    printRow(["fault", "runs", "an output is named", "past a critical value", "in silence", "their seeds"])
    printRow(Array<string>(6).fill("---"))
    for (const [fault, { runs, named, critical, silent }] of rows) {
        printRow([fault, runs, named, critical, silent.length, silent.join(", ")])
    }
}
