// Each recipe's size on its boards, and what its audit finds. WEENSY_RECIPES=sump,kiln runs only those.
import { availableParallelism } from "node:os"
import { join } from "node:path"
import { audit } from "../sim/audit/audit"
import { loadScenario } from "../sim/scenario/scenario"
import { vmRig } from "../sim/targets/vm/vm-target"
import { boardWiring, buildForBoard } from "../sim/trial/build"
import { compileFirmware } from "../sim/trial/firmware"
import { wiringWarnings } from "../tools/boards/checks"
import { CODE_LIMIT_BYTES } from "../tools/compile/language/size"
import { loadProject, type Project } from "../tools/project/project"
import { recipeFolder } from "../tools/project/recipes"
import { chosenRecipes } from "./support/chosen-recipes"

const SPARE_CODE_BYTES = 8 * 1024

function sizes(project: Project, board: string): string {
    const { code, heap } = buildForBoard(project, board).sizes
    const verdict = code.bytes + SPARE_CODE_BYTES > CODE_LIMIT_BYTES ? " (under 8 KB to spare)" : ""
    return `${code.bytes}${verdict} | ${heap.bytes}`
}

async function faults(project: Project): Promise<string> {
    const scenario = loadScenario(join(project.root, "scenarios/healthy.yaml"))
    const { findings } = await audit(scenario, vmRig(compileFirmware(project)), { processes: availableParallelism() })
    const count = (wanted: string): number => findings.filter(({ outcome }) => outcome === wanted).length
    return `${findings.length} | ${count("critical")} | ${count("silent")}`
}

export async function run(): Promise<void> {
    console.log("| recipe | Pico code | heap | ESP32 code | heap | faults | critical, with an alert | silent |")
    console.log("| --- | --- | --- | --- | --- | --- | --- | --- |")
    for (const name of chosenRecipes()) {
        const project = loadProject(recipeFolder(name))
        const cells = [name, sizes(project, "pico"), sizes(project, "esp32_devkit_c"), await faults(project)]
        console.log(`| ${cells.join(" | ")} |`)
        for (const board of Object.keys(project.boards)) {
            for (const warning of wiringWarnings(boardWiring(project, board))) console.error(`${name}: ${warning}`)
        }
    }
}
