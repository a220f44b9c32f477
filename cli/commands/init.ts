import type { Command } from "commander"

interface Flags {
    from?: string | true
    board?: string
}

export function register(program: Command): void {
    program
        .command("init")
        .description("make a small working project")
        .usage("<folder> [--from <recipe>] [--board <name>]")
        // Both are optional here, so that a bare --from can list the recipes.
        .argument("[folder]", "where to make it")
        .option("--from [recipe]", "start from a whole device, such as fermenter; with no name, list them")
        .option(
            "--board <name>",
            "make it for this board alone, such as esp32s3_devkit_m (default: pico, or a recipe's four)",
        )
        .action(async (folder: string | undefined, { from, board }: Flags, command: Command) => {
            const { checkRecipe, RECIPES } = await import("../../tools/project/recipes")
            const { createProject } = await import("../../tools/project/new-project")
            const recipe = from === true ? "" : from
            if (recipe !== undefined) checkRecipe(recipe)
            if (folder === undefined) return command.error("error: missing required argument 'folder'")
            createProject(folder, recipe, board)
            const does = recipe === undefined ? "waters a plant" : RECIPES[recipe]
            console.log(`Made a firmware that ${does}. In ${folder}, run:\n\n  npm install\n  npx weensy test`)
        })
}
