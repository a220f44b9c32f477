import type { Command } from "commander"

export function register(program: Command): void {
    program
        .command("types")
        .description("write DeviceScript's own types to .weensy/types, for editors and tsc")
        .action(async () => {
            const { writePlatformTypes } = await import("../../tools/compile/platform-types")
            writePlatformTypes(process.cwd())
        })
}
