import { type Command, InvalidArgumentError } from "commander"
import { positiveNumber } from "../flags"
import { addFileFlags, collect } from "../log-flags"
import type { FitFlags } from "../run-fit"

/** Gathers NAME=VALUE pairs. A name alone stands for NAME=NAME. */
function pairsOf<Value>(
    parse: (text: string) => Value,
): (pair: string, earlier?: Map<string, Value>) => Map<string, Value> {
    return (pair, earlier = new Map()) => {
        const [name, value = name] = pair.split(/=(.*)/s, 2).map(part => part.trim())
        if (name === "" || value === "") throw new InvalidArgumentError("It needs a word on each side of the =.")
        if (earlier.has(name)) throw new InvalidArgumentError(`"${name}" is given twice.`)
        return earlier.set(name, parse(value))
    }
}

export function register(program: Command): void {
    const command = program
        .command("fit")
        .description("write a world that behaves as a log of your device does")
        .argument("<log>", "a file that weensy trace can read, with readings and outputs")
        .option(
            "--sensor <name=column>",
            "a reading; may be repeated (default: by the firmware's names)",
            pairsOf(String),
        )
        .option("--output <name=column>", "an output's level; may be repeated (default: likewise)", pairsOf(String))
        .option("--room <column>", "the temperature around it")
        .option("--out <file>", "the world to write", "fitted-world.yaml")
        .option("--report <file>", "the page with the log against the world (default: beside the world, as .html)")
        .option(
            "--watts <name=watts>",
            "an output's full power (default: the firmware's)",
            pairsOf(positiveNumber(1e9)),
        )
        .option("--full <name=value>", "what an output's column reads at full power", pairsOf(positiveNumber(1e9)))
        .option("--unit <unit>", "the unit of the temperatures in the file: C, F or K")
        .option("--missing <cell>", "a cell that means no reading; may be repeated", collect)
    addFileFlags(command).action(async (file: string, flags: FitFlags) => {
        const { runFit } = await import("../run-fit")
        await runFit(file, flags)
    })
}
