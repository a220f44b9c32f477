import type { Command } from "commander"

export function register(program: Command): void {
    program
        .command("init")
        .description("make a small working project")
        .argument("<folder>", "where to make it")
        .action(async (folder: string) => {
            const { createProject } = await import("../../tools/project/new-project")
            createProject(folder)
            console.log(`Made a firmware that waters a plant. In ${folder}, run:\n\n  npm install\n  npx weensy test`)
        })
}
