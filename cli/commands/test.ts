import { type Command, Option } from "commander"
import { MISCHIEF } from "../../sim/chaos/kinds"
import { positiveNumber, seedNumber, wholeNumber, wordsOf } from "../flags"
import type { TestFlags } from "../run-tests"

function chaosOption(flags: string, description: string): Option {
    return new Option(flags, `chaos: ${description}`).implies({ chaos: true }).conflicts(["port", "emulate"])
}

export function register(program: Command): void {
    program
        .command("test")
        .description("check scenarios, on the simulator or on a board")
        .argument("[scenarios...]", "YAML files, or folders of them (default: the project's scenarios folder)")
        .option("--junit <file>", "write the results as JUnit XML")
        .option("--seed <number>", "use this seed in place of each scenario's", seedNumber)
        .option("-v, --verbose", "print each run's timeline")
        .addOption(
            new Option("--port <device>", "run on the board at this serial port, in real time").conflicts("emulate"),
        )
        .option("--emulate <runtime.uf2>", "run on an emulated Pico with this DeviceScript runtime")
        .option("--boot-rom <file>", "the RP2040's boot ROM, for --emulate")
        .option("--board <name>", "run this board's own image and drivers, against simulated chips")
        .addOption(new Option("--watch", "run again at each change to the project").conflicts(["port", "emulate"]))
        .addOption(
            new Option(
                "--chaos",
                "check the `always` rules under random crashes, faults, panics and power cuts",
            ).conflicts(["port", "emulate"]),
        )
        .addOption(
            chaosOption("--seeds <count>", "how many seeds, from the first up (default: 10)").argParser(wholeNumber(1)),
        )
        .addOption(
            chaosOption("--hours <hours>", "the length of each run (default: the scenario's, up to 4)").argParser(
                positiveNumber(24 * 366),
            ),
        )
        .addOption(chaosOption("--only <kinds>", `some of ${MISCHIEF.join(",")}`).argParser(wordsOf(MISCHIEF)))
        .addOption(chaosOption("--out <folder>", "where a shrunk failure goes (default: chaos-failures)"))
        .action(async (paths: string[], flags: TestFlags) => {
            const { runTests } = await import("../run-tests")
            if (flags.watch) await (await import("../watch")).runAtEachChange(add => runTests(paths, flags, add))
            process.exitCode = await runTests(paths, flags)
        })
}
