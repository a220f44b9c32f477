// Bytes of code against their budgets, and what the passes cost in a build and change in a run.
import { execFileSync } from "node:child_process"
import { fileURLToPath } from "node:url"
import { runScenario } from "../sim/scenario/run"
import { scenarioFrom } from "../sim/scenario/scenario"
import { vmRig } from "../sim/targets/vm/vm-target"
import { type BoardBuild, buildForBoard } from "../sim/trial/build"
import { compile, packageRoot } from "../tools/compile/compile"
import { NO_OPTIMIZE } from "../tools/compile/switches"
import { compileFirmware } from "../sim/trial/firmware"
import { codeBytes } from "../tools/compile/program"
import { loadProject, type Project } from "../tools/project/project"
import { countingOpcodes } from "./size/opcode-meter"

const BOARD = "esp32c3_supermini"
const GREENHOUSE = `boards/${BOARD}.ts`
const FIRMWARES = [
    { name: "the networked greenhouse", file: GREENHOUSE, budgetBytes: 53_248 },
    { name: "one sensor, pump, need and the network", file: "bench/firmware/one-pump.ts", budgetBytes: 45_056 },
]
const MOST_PASSES_MS = 1000
const ROUNDS = 3

function print(figure: string, value: number, unit: string, most?: number): void {
    const amount = (number: number): string => `${Math.round(number).toLocaleString("en")} ${unit}`
    const verdict = most === undefined ? "" : `at most ${amount(most)}: ${value <= most ? "met" : "missed"}`
    console.log(`${figure.padEnd(44)}${amount(value).padStart(20)}   ${verdict}`.trimEnd())
}

function build(project: Project, file: string): BoardBuild {
    return buildForBoard({ ...project, boards: { [BOARD]: { file } } }, BOARD)
}

/** Each round is a new process, as a user's build is. The best counts, as noise only ever adds time. */
function passesMs(): number {
    const script = fileURLToPath(new URL("size/time-passes.ts", import.meta.url))
    const round = (): number => Number(execFileSync(process.execPath, ["--import", "tsx", script, GREENHOUSE]))
    return Math.min(...Array.from({ length: ROUNDS }, round))
}

async function opcodesInAnHour(project: Project, isOptimised: boolean): Promise<number> {
    process.env[NO_OPTIMIZE] = isOptimised ? "" : "1"
    const program = compileFirmware(project)
    delete process.env[NO_OPTIMIZE]
    return countingOpcodes(async count => {
        await runScenario(scenarioFrom({ duration: "1h", world: "spring" }), vmRig(program))
        return count()
    })
}

export async function run(): Promise<void> {
    const project = loadProject(packageRoot)
    for (const { name, file, budgetBytes } of FIRMWARES) {
        const { code, heap } = build(project, file).sizes
        const plain = compile({ root: packageRoot, entry: file, optimize: false, mayOverflow: true })
        print(`${name}: code`, code.bytes, "B", budgetBytes)
        print("  with no passes and no manifest", codeBytes(plain), "B")
        print("  live heap", heap.bytes, "B", heap.budgetBytes)
    }
    print("the passes, on the networked greenhouse", passesMs(), "ms", MOST_PASSES_MS)
    print("the greenhouse's first hour", await opcodesInAnHour(project, true), "opcodes")
    print("  with --no-optimize", await opcodesInAnHour(project, false), "opcodes")
}
