// A target against two PIDs: on the named plants, on TCLab's model, and on plants generated from seeds.
// WEENSY_PLANTS picks by name, such as "incubator,hot-plate"; a number is a seed.
import { generatedPlant } from "./plants/generate"
import { namedPlants, type Plant } from "./plants/plant"
import { rivalsOf } from "./plants/rivals"
import { type Outcome, runPlant } from "./plants/run"
import { tclab } from "./plants/tclab"
import { fittedTclab } from "./plants/tclab-fitted"

const GENERATED_COUNT = 20
const TCLAB_TARGETS = [40, 50, 60]

/** Each is a ratio, and lower is better. */
interface Result extends Outcome {
    name: string
    toAutotuned: number
    toBest: number
    /** In tolerances. */
    overshoot: number
    /** To those of the PID that switches more; 0 for an output with levels. */
    toBusier: number
}

const RATIOS = ["toAutotuned", "toBest", "overshoot", "toBusier"] as const

const printRow = (cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`)

async function measure(plant: Plant): Promise<Result> {
    const { autotunedPid, bestPid } = plant.rivals ?? rivalsOf(plant)
    const outcome = await runPlant(plant)
    return {
        ...outcome,
        name: plant.name,
        toAutotuned: outcome.errorKh / autotunedPid.errorKh,
        toBest: outcome.errorKh / bestPid.errorKh,
        overshoot: outcome.overshootK / plant.tolerance,
        toBusier: outcome.switchings / Math.max(1, autotunedPid.switchings, bestPid.switchings),
    }
}

async function printTable(title: string, plants: Plant[]): Promise<void> {
    const head = ["plant", "°C·h", "÷ autotuned", "÷ best", "overshoot ÷ tolerance", "switchings ÷ busier PID's"]
    console.log(`${title}\n`)
    printRow([...head, "alerts", "learned"])
    printRow(Array<string>(head.length + 2).fill("---"))
    const results: Result[] = []
    for (const plant of plants) {
        const result = await measure(plant)
        results.push(result)
        printRow([
            result.name,
            result.errorKh.toPrecision(3),
            ...RATIOS.map(key => result[key].toFixed(2)),
            result.alerts.join("; ") || "none",
            Object.entries(result.learned)
                .map(([action, text]) => `${action}: ${text}`)
                .join("; "),
        ])
    }
    const mean = (key: (typeof RATIOS)[number]): string =>
        Math.exp(results.reduce((sum, result) => sum + Math.log(result[key]), 0) / results.length).toFixed(2)
    const worst = RATIOS.map(key => Math.max(...results.map(result => result[key])).toFixed(2))
    printRow(["geometric mean", "", mean("toAutotuned"), mean("toBest"), "", "", "", ""])
    printRow(["worst", "", ...worst, Math.max(...results.map(({ alerts }) => alerts.length)), ""])
    console.log()
}

function picked(name: string): Plant {
    const plant = /^\d+$/.test(name) ? generatedPlant(Number(name)) : namedPlants().find(each => each.name === name)
    if (!plant) throw new Error(`WEENSY_PLANTS: "${name}" is neither a seed nor a plant in bench/plants/plants.json`)
    return plant
}

export async function run(): Promise<void> {
    console.log("Asked: under 1 ÷ autotuned on each; a mean of 1.4 ÷ best; 2 tolerances; 1.1 ÷ busier; no alert.\n")
    if (process.env.WEENSY_PLANTS)
        return printTable("The plants picked", process.env.WEENSY_PLANTS.split(",").map(picked))
    await printTable("The named plants", namedPlants())
    await printTable("TCLab", TCLAB_TARGETS.map(tclab))
    await printTable("TCLab, fitted from its real log", TCLAB_TARGETS.map(fittedTclab))
    const seeds = Array.from({ length: GENERATED_COUNT }, (_, index) => index + 1)
    await printTable("Generated plants, from seeds that the controller was not designed on", seeds.map(generatedPlant))
}
