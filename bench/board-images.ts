// Every scenario of every recipe, on the image of each of its boards. WEENSY_RECIPES=sump,kiln runs only those.
import { join } from "node:path"
import { findScenarios } from "../sim/scenario/find"
import { runScenario } from "../sim/scenario/run"
import { loadScenario } from "../sim/scenario/scenario"
import { boardRig } from "../sim/trial/board-rig"
import { loadProject } from "../tools/project/project"
import { recipeFolder } from "../tools/project/recipes"
import { chosenRecipes } from "./support/chosen-recipes"

export async function run(): Promise<void> {
    for (const name of chosenRecipes()) {
        const project = loadProject(recipeFolder(name))
        const scenarios = findScenarios([join(project.root, "scenarios")]).map(loadScenario)
        for (const board of Object.keys(project.boards)) {
            const rig = boardRig(project, board)
            const faults: string[] = []
            const startMs = performance.now()
            for (const scenario of scenarios) {
                const { checks } = await runScenario(scenario, rig)
                const failed = checks.filter(({ verdict }) => verdict !== "passed")
                faults.push(...failed.map(({ place, text, detail }) => `  ${place}: ${text}: ${detail}`))
            }
            const speed = scenarios.reduce((sum, each) => sum + each.durationMs, 0) / (performance.now() - startMs)
            const verdict = faults.length > 0 ? "FAILED" : "passed"
            console.log(
                [`${name} on ${board}: ${verdict}, at ${Math.round(speed)} times real time`, ...faults].join("\n"),
            )
            if (faults.length > 0) process.exitCode = 1
        }
    }
}
