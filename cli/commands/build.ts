import type { Command } from "commander"
import type { BuildOptions } from "../../sim/trial/build-all"

export function register(program: Command): void {
    program
        .command("build")
        .description("compile for one board or all, check the wiring, and report sizes against the budgets")
        .option("--board <name>", "only this board")
        .option("--uf2", "also make one file, with the runtime in it, to drag onto a Pico")
        .option("--runtime <file>", "the runtime for --uf2, in place of a download")
        .option("--wiring", "also print which part is on which pin")
        .option("--size", "also print the bytes of code that each feature and each of your files takes")
        .option("--debug", "also leave the program and its source map where the stock devs command looks for them")
        .action(async (options: BuildOptions) => {
            const { buildAll } = await import("../../sim/trial/build-all")
            process.exitCode = await buildAll(process.cwd(), options)
        })
}
