import type { Command } from "commander"

interface Flags {
    board: string
    port?: string
    drive?: string
    runtime?: string
    rehearse?: boolean
    mistake?: string[]
}

export function register(program: Command): void {
    program
        .command("check")
        .description("walk through a board's wiring: its buses, each probe and switch, and each relay")
        .requiredOption("--board <name>", "the board, as in devs.config.json")
        .option("--port <device>", "its serial port (default: the one board that is plugged in)")
        .option("--rehearse", "use a simulated board, and no hardware")
        .option(
            "--mistake <kinds...>",
            "rehearse with these in the wiring, each as KIND or KIND:PART: polarity, crossed, dead-relay, swapped, backwards, missing, address, unexpected, calibration",
        )
        .option("--drive <folder>", "a new Pico's boot drive, if it is mounted in an unusual place")
        .option("--runtime <file>", "a local runtime (.uf2 or .bin) for a board that has none, in place of a download")
        .action(async ({ runtime, mistake = [], ...flags }: Flags) => {
            const { check } = await import("../check/run")
            // Not by `exitCode`: a step that was interrupted may still be waiting for the board.
            process.exit(await check({ ...flags, root: process.cwd(), runtimeFile: runtime, mistakes: mistake }))
        })
}
