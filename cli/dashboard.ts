// `weensy sim --ui` and `weensy monitor --ui`
import { basename } from "node:path"
import { watchBoard } from "../sim/dashboard/board"
import { type Dashboard, serve } from "../sim/dashboard/server"
import { openEndedScenario, serveSimulator } from "../sim/dashboard/simulator"
import { Terminal } from "../support/terminal"
import { loadProject } from "../tools/project/project"
import { loadScenario } from "../sim/scenario/scenario"
import type { Monitor } from "../sim/monitor/monitor"
import type { DashboardFlags } from "./dashboard-flags"
import { openRig } from "./rig"
import type { SimFlags } from "./simulate"

function announce({ url }: Dashboard, { json }: DashboardFlags): void {
    const output = json ? process.stderr : process.stdout
    output.write(`The dashboard is at ${url} (Ctrl-C ends it)\n`)
}

/** Serves until it is interrupted. */
export async function simulateWithDashboard(file: string | undefined, flags: SimFlags): Promise<void> {
    const { root } = loadProject(".")
    const terminal = new Terminal()
    const dashboard = await serveSimulator({
        root,
        port: flags.uiPort,
        files: flags,
        openRig: () => openRig(flags),
        readScenario() {
            const scenario = file === undefined ? openEndedScenario(basename(root)) : loadScenario(file)
            return { ...scenario, seed: flags.seed ?? scenario.seed }
        },
        onEvent: flags.json ? event => terminal.print(JSON.stringify(event)) : undefined,
        onNews: text => text.split("\n").forEach(line => terminal.note(line)),
    }).finally(() => terminal.clearProgress())
    const interrupted = new Promise(resolve => process.once("SIGINT", resolve).once("SIGTERM", resolve))
    announce(dashboard, flags)
    await interrupted
    await dashboard.close()
}

export async function serveMonitor(monitor: Monitor, flags: DashboardFlags): Promise<Dashboard> {
    const dashboard = await serve(watchBoard(monitor), flags.uiPort)
    announce(dashboard, flags)
    return dashboard
}
