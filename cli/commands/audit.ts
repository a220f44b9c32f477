import { type Command, InvalidArgumentError } from "commander"
import { AUDIT_FAULTS } from "../../sim/audit/kinds"
import { DAY_MS, parseDuration } from "../../support/duration"
import { seedNumber, wholeNumber, wordsOf } from "../flags"
import type { AuditFlags } from "../run-audit"

const LONGEST_DAYS = 60

function durationFrom(shortest: string): (text: string) => number {
    return text => {
        const durationMs = parseDuration(text) ?? NaN
        if (durationMs >= parseDuration(shortest)! && durationMs <= LONGEST_DAYS * DAY_MS) return durationMs
        throw new InvalidArgumentError(
            `It must be a duration from ${shortest} to ${LONGEST_DAYS}d, such as 30m or 12h.`,
        )
    }
}

export function register(program: Command): void {
    program
        .command("audit")
        .description("break each part in each way, one at a time, and tell what came of it")
        .argument("<scenario>", "a scenario's YAML file, with a world")
        .option(
            "--after <duration>",
            "the healthy stretch before each fault (default: half the scenario, up to 1d)",
            durationFrom("0s"),
        )
        .option("--for <duration>", "how long each fault is left (default: the rest, up to 1d)", durationFrom("1m"))
        .option("--parts <names>", "only these parts, with commas between them", text =>
            text.split(",").map(name => name.trim()),
        )
        .option("--faults <kinds>", `only some of ${AUDIT_FAULTS.join(",")}`, wordsOf(AUDIT_FAULTS))
        .option("--jobs <count>", "how many runs at once (default: one for each core, up to 8)", wholeNumber(1, 64))
        .option("--report <file>", "also write the table as a page (.html) or as Markdown (.md)")
        .option("--json", "print the findings as JSON in place of the table")
        .option("--seed <number>", "use this seed in place of the scenario's", seedNumber)
        .action(async (file: string, flags: AuditFlags) => {
            const { runAudit } = await import("../run-audit")
            process.exitCode = await runAudit(file, flags)
        })
}
