import type { Command } from "commander"
import type { UpdateFlags } from "../update"

export function register(program: Command): void {
    program
        .command("update")
        .description('put new firmware on an ESP32 over the network, after one "weensy flash --updates" by cable')
        .option("--listen <address>", "required: this computer's address on the board's network, as HOST or HOST:PORT")
        .option("--board <name>", "the board, as in devs.config.json (default: the one that takes updates)")
        .option("--id <id>", "the board's id, if several of that name take updates")
        .action(async (flags: UpdateFlags) => {
            const { update } = await import("../update")
            process.exitCode = await update(process.cwd(), flags)
        })
}
