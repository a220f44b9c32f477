import type { Command } from "commander"

interface Flags {
    board: string
    port?: string
    drive?: string
    runtime?: string
    reinstall?: boolean
    erase?: boolean
    updates?: boolean
    esptool?: string
}

export function register(program: Command): void {
    program
        .command("flash")
        .description(
            "put the firmware on a board, with the DeviceScript runtime if it has none, and check that it starts",
        )
        .requiredOption("--board <name>", "the board, as in devs.config.json")
        .option("--port <device>", "its serial port (default: the one board that is plugged in)")
        .option("--updates", 'let an ESP32 take "weensy update" over the network (default: off, also if it was on)')
        .option("--drive <folder>", "a Pico's boot drive, if it is mounted in an unusual place")
        .option("--runtime <file>", "a local runtime (.uf2 or .bin) to install, in place of a download")
        .option("--reinstall", "install the runtime even if the board has one")
        .option("--erase", "erase all that the board has stored, and install the runtime again")
        .option("--esptool <path>", "have this esptool install an ESP32's runtime (default: weensy does it itself)")
        .action(async ({ runtime, ...flags }: Flags) => {
            const { flash } = await import("../flash")
            process.exitCode = await flash({ ...flags, root: process.cwd(), runtimeFile: runtime, log: console.log })
        })
}
