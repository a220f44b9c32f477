// An audit in words, for a terminal or a Markdown file.
import { colors } from "../../support/colors"
import { formatDuration, MINUTE_MS, SECOND_MS } from "../../support/duration"
import { printable } from "../../support/terminal"
import { REMEDIES } from "./advice"
import type { Audit } from "./audit"
import type { Finding, Outcome } from "./judge"

export const HEADINGS = ["part", "fault", "outcome", "worst true value", "first alert", "names the part", "what to add"]
const OUTCOME_COLUMN = HEADINGS.indexOf("outcome")
const OUTCOMES: Record<Outcome, string> = { safe: "safe", unused: "never used", critical: "critical", silent: "SILENT" }
const PAINTS = { safe: colors.green, unused: colors.dim, critical: colors.yellow, silent: colors.red }

function shownNumber(value: number): string {
    return String(Number(value.toFixed(Math.abs(value) < 10 ? 2 : Math.abs(value) < 1000 ? 1 : 0)))
}

function shownDelay(delayMs: number): string {
    const grainMs = delayMs < 2 * MINUTE_MS ? SECOND_MS : MINUTE_MS
    return formatDuration(grainMs * Math.round(delayMs / grainMs))
}

function shownWorst({ sensor, value, unit, heading }: NonNullable<Finding["worst"]>): string {
    return `${sensor} ${shownNumber(value)} ${unit}`.trimEnd() + (heading ? `, ${heading}` : "")
}

export function cellsOf({ part, fault, outcome, worst, alert, named, remedy }: Finding): string[] {
    return [
        part,
        fault,
        OUTCOMES[outcome],
        worst ? shownWorst(worst) : "",
        alert ? `${shownDelay(alert.afterMs)}: ${alert.name}` : "none",
        named ?? "",
        remedy ?? "",
    ].map(printable)
}

export function method({ afterMs, forMs, criticals }: Audit): string {
    const limits = criticals.map(({ sensor, low, high, unit }) => {
        const sides = [low !== undefined && `under ${low}`, high !== undefined && `over ${high}`]
        return `${sensor} ${sides.filter(Boolean).join(" or ")} ${unit}`.trimEnd()
    })
    const plan = `Each fault alone, after ${formatDuration(afterMs)} of health, and left for ${formatDuration(forMs)}.`
    return printable(`${plan} Critical: ${limits.join("; ")}.`)
}

export function verdict({ findings }: Audit): string {
    const count = (...outcomes: Outcome[]): number =>
        findings.filter(({ outcome }) => outcomes.includes(outcome)).length
    const tried = `${findings.length} ${findings.length === 1 ? "fault" : "faults"} tried`
    return `${tried}: ${count("safe", "unused")} safe, ${count("critical")} critical with an alert, ${count("silent")} critical in silence.`
}

export function footnotes({ findings, notes }: Audit): string[] {
    const remedies = [...new Set(findings.flatMap(({ remedy }) => remedy ?? []))]
    const unused = [...new Set(findings.filter(({ outcome }) => outcome === "unused").map(({ part }) => part))]
    return [
        ...remedies.map(remedy => `${remedy[0].toUpperCase()}${remedy.slice(1)}: ${REMEDIES[remedy]}.`),
        ...(unused.length > 0
            ? [`This scenario never calls for ${unused.join(" or ")}; audit one that does, too.`]
            : []),
        ...(findings.some(({ worst }) => worst?.heading)
            ? ["A value that is still rising or falling may go critical later; try a longer --for."]
            : []),
        ...notes,
    ].map(printable)
}

export function auditText(audit: Audit): string {
    const rows = audit.findings.map(cellsOf)
    const widths = HEADINGS.map((heading, column) => Math.max(heading.length, ...rows.map(row => row[column].length)))
    const line = (cells: string[], paint: (text: string) => string = String): string =>
        cells
            .map((cell, column) => (column === OUTCOME_COLUMN ? paint : String)(cell.padEnd(widths[column])))
            .join("  ")
            .trimEnd()
    const table = [colors.bold(line(HEADINGS)), ...rows.map((row, at) => line(row, PAINTS[audit.findings[at].outcome]))]
    const heading = `${colors.bold(`Audit: ${printable(audit.name)}`)}\n${method(audit)}`
    return [heading, table.join("\n"), footnotes(audit).join("\n"), colors.bold(verdict(audit))]
        .filter(Boolean)
        .join("\n\n")
}

export function auditMarkdown(audit: Audit): string {
    const escaped = (text: string): string => text.replace(/[\\|<>*_[\]&]/g, "\\$&")
    const rows = [HEADINGS, HEADINGS.map(() => "---"), ...audit.findings.map(cellsOf)]
    const blocks = [
        `# Audit: ${escaped(printable(audit.name))}`,
        escaped(`${method(audit)} ${verdict(audit)}`),
        rows.map(cells => `| ${cells.map(escaped).join(" | ")} |`).join("\n"),
        footnotes(audit)
            .map(note => `- ${escaped(note)}`)
            .join("\n"),
    ]
    return `${blocks.filter(Boolean).join("\n\n")}\n`
}
