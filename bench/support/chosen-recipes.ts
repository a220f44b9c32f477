import { RECIPES } from "../../tools/project/recipes"

/** All of them, or those that WEENSY_RECIPES names with commas between. */
export function chosenRecipes(): string[] {
    return process.env.WEENSY_RECIPES?.split(",") ?? Object.keys(RECIPES)
}
