// `weensy audit`
import { availableParallelism } from "node:os"
import { audit } from "../sim/audit/audit"
import type { AuditFault } from "../sim/audit/kinds"
import { auditHtml } from "../sim/audit/page"
import { auditMarkdown, auditText } from "../sim/audit/table"
import { loadScenario } from "../sim/scenario/scenario"
import { InputError } from "../support/input-error"
import { Terminal } from "../support/terminal"
import { writeFile } from "../support/write-file"
import { openRig } from "./rig"
import { warner } from "./run-warnings"

export interface AuditFlags {
    after?: number
    for?: number
    parts?: string[]
    faults?: AuditFault[]
    jobs?: number
    report?: string
    json?: boolean
    seed?: number
}

/** Each takes some 150 MB. */
const MOST_DEFAULT_PROCESSES = 8

/** Gives the exit status. */
export async function runAudit(file: string, flags: AuditFlags): Promise<number> {
    const loaded = loadScenario(file)
    const { report, parts, faults } = flags
    if (report !== undefined && !/\.(html?|md)$/i.test(report)) {
        throw new InputError("a report's name must end in .html or .md", { file: report })
    }
    const terminal = new Terminal()
    try {
        terminal.progress("compiling")
        const rig = await openRig({})
        rig.program.warnings.forEach(warner(terminal))
        const result = await audit({ ...loaded, seed: flags.seed ?? loaded.seed }, rig, {
            afterMs: flags.after,
            forMs: flags.for,
            parts,
            faults,
            processes: flags.jobs ?? Math.min(availableParallelism(), MOST_DEFAULT_PROCESSES),
            onProgress(done, total) {
                if (done === 0) terminal.note(`Running the scenario ${total} times: healthy, and with each fault.`)
                terminal.progressBar(done / total, `${done} of ${total} runs`)
            },
        })
        // The table comes first, so that a report that cannot be written loses nothing.
        terminal.print(flags.json ? JSON.stringify(result) : auditText(result))
        if (report !== undefined) writeFile(report, /\.md$/i.test(report) ? auditMarkdown(result) : auditHtml(result))
        return result.findings.some(({ outcome }) => outcome === "silent") ? 1 : 0
    } finally {
        terminal.clearProgress()
    }
}
