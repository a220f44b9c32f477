// The devices that `weensy init --from` makes. Each is a folder of examples/.
import { join } from "node:path"
import { InputError } from "../../support/input-error"
import { packageRoot } from "../compile/compile"

/** By name, what each does. */
export const RECIPES: Record<string, string> = {
    fermenter: "holds beer at a temperature, with a fridge and a heat belt",
    incubator: "keeps eggs warm, moist and turned",
    vivarium: "gives a reptile day and night, warmth and mist",
    irrigation: "waters two zones by the clock, unless it has rained",
    sump: "empties a pit, with a backup pump",
    "sous-vide": "holds a water bath at a cooking temperature",
    "solar-water": "pumps heat from a solar collector to a tank",
    "hot-tub": "heats and filters a hot tub, and keeps it from freezing",
    "coop-door": "opens a hen house at sunrise, and shuts it at dusk",
    "bathroom-fan": "airs a bathroom after a shower",
    reef: "keeps a reef tank warm, topped up, dosed and lit",
    "mushroom-tent": "keeps a fruiting tent moist and fresh",
    kiln: "fires a kiln through ramps and holds",
}

/** Throws an InputError that lists them all, for a name that is empty or wrong. */
export function checkRecipe(name: string): void {
    if (Object.hasOwn(RECIPES, name)) return
    const list = Object.entries(RECIPES).map(([each, does]) => `  ${each.padEnd(15)}${does}`)
    const problem = name === "" ? "--from needs a recipe" : `no recipe "${name}"`
    throw new InputError([`${problem}; choose one of:`, ...list].join("\n"))
}

export function recipeFolder(name: string): string {
    checkRecipe(name)
    return join(packageRoot, "examples", name)
}
