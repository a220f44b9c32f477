import type { Command } from "commander"
import { InputError } from "../../support/input-error"
import { uiPortOption } from "../dashboard-flags"
import { seedNumber, withoutCredentials } from "../flags"
import type { SimFlags } from "../simulate"

/** A complaint about a flag may quote the URL of --ntfy. */
function withoutTopic(text: string): string {
    return text.replace(/(https?:\/\/[^/\s]*\/)[^\s']+/g, "$1…")
}

export function register(program: Command): void {
    program
        .command("sim")
        .description("run the project's firmware through a scenario")
        .argument("[scenario]", "a scenario's YAML file; --ui works without one")
        .option("--json", "print one event a line, and nothing else")
        .option("--mqtt [url]", "put the device on this broker, in real time (default: MQTT_URL in .env.local)")
        .option("--ntfy [url]", "send its alerts to this ntfy topic, in real time (default: NTFY_URL in .env.local)")
        .option("--board <name>", "run this board's own image and drivers, against simulated chips")
        .option("--ui", "serve a dashboard on this machine, to watch and steer the run")
        .addOption(uiPortOption())
        .option("--report <file.html>", "write the finished run as one page")
        .option("--csv <file>", "write the readings and the outputs over time")
        .option("--seed <number>", "use this seed in place of the scenario's", seedNumber)
        .option("-q, --quiet", "print only failures and the summary")
        .option("-v, --verbose", "print each start, flash write and rule too")
        .configureOutput({ outputError: (text, write) => write(withoutTopic(withoutCredentials(text))) })
        .action(async (file: string | undefined, flags: SimFlags) => {
            if (/^\w{2,}:\/\//.test(file ?? ""))
                throw new InputError(
                    "the scenario is a file; a broker's URL goes after --mqtt, and a topic's after --ntfy",
                )
            if (flags.ui) return (await import("../dashboard")).simulateWithDashboard(file, flags)
            if (file === undefined) throw new InputError("name a scenario's YAML file, or add --ui to run without one")
            const { simulate } = await import("../simulate")
            process.exitCode = await simulate(file, flags)
        })
}
