import type { Command } from "commander"
import { type DashboardFlags, uiPortOption } from "../dashboard-flags"

export function register(program: Command): void {
    program
        .command("monitor")
        .description("watch a board: its tree, needs, outputs, alerts and crashes")
        .option("--port <device>", "its serial port (default: the one board that is plugged in)")
        .option("--json", "print one event or snapshot a line, and nothing else")
        .option("--csv <file>", "also record its readings and outputs, as a log for weensy fit")
        .option("--ui", "serve a dashboard on this machine")
        .addOption(uiPortOption())
        .action(async (flags: DashboardFlags & { port?: string; csv?: string }) => {
            const { Monitor } = await import("../../sim/monitor/monitor")
            const { showMonitor } = await import("../../sim/monitor/view")
            // Loaded first, as the board's events do not wait.
            const dashboard = flags.ui ? await import("../dashboard") : undefined
            const { LogFile } = await import("../../sim/monitor/log-file")
            const log = flags.csv === undefined ? undefined : new LogFile(flags.csv)
            const monitor = await Monitor.open({ root: process.cwd(), port: flags.port })
            const ends = log ? [log.record(monitor)] : []
            try {
                if (flags.json) {
                    monitor.on("event", event => console.log(JSON.stringify(event)))
                    monitor.on("snapshot", snapshot => console.log(JSON.stringify({ kind: "snapshot", ...snapshot })))
                } else if (!dashboard) {
                    showMonitor(monitor, process.stdout)
                }
                const page = await dashboard?.serveMonitor(monitor, flags)
                const interrupted = new Promise(resolve => process.once("SIGINT", resolve).once("SIGTERM", resolve))
                await Promise.race([interrupted, ...ends]).finally(() => page?.close())
            } finally {
                await monitor.close()
            }
        })
}
