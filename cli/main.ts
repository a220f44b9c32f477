import { readdirSync, readFileSync } from "node:fs"
import { Command, CommanderError } from "commander"
import { showActivitiesOn } from "../support/activity"
import { InputError } from "../support/input-error"
import { activityDisplay } from "../support/terminal"
import { addOptimizeFlag } from "./flags"
import { missingPackageAdvice } from "./optional"

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")) as { version: string }

const program = new Command("weensy")
    .description("Supervised firmware for microcontrollers: simulate it, test it, flash it.")
    .version(version)
    .showHelpAfterError("(add --help for usage)")
    .exitOverride()

const commands = new URL("./commands/", import.meta.url)
for (const file of readdirSync(commands).sort()) {
    const built = `./commands/${file.replace(/\.ts$/, ".js")}`
    const command = (await import(built)) as { register(program: Command): void }
    command.register(program)
}
program.commands
    .filter(command => ["sim", "test", "build", "flash", "update"].includes(command.name()))
    .forEach(addOptimizeFlag)

showActivitiesOn(activityDisplay())

// `weensy sim --json | head` closes the pipe early, which is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error
    process.exit()
})

try {
    await program.parseAsync()
} catch (error) {
    if (error instanceof CommanderError) {
        process.exitCode = error.exitCode === 0 ? 0 : 2
    } else if (error instanceof InputError || missingPackageAdvice(error)) {
        console.error(missingPackageAdvice(error) ?? (error as InputError).message)
        process.exitCode = 2
    } else {
        throw error
    }
}
