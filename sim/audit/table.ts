// An audit in words, for a terminal, a Markdown file or a page.
import { colors } from "../../support/colors"
import { formatDuration, MINUTE_MS, SECOND_MS } from "../../support/duration"
import { printable } from "../../support/terminal"
import { REMEDIES } from "./advice"
import type { Audit } from "./audit"
import type { Finding, Outcome } from "./judge"

const HEADINGS = ["part", "fault", "outcome", "worst true value", "first alert", "names the part", "what to add"]
const OUTCOME_COLUMN = HEADINGS.indexOf("outcome")
const OUTCOMES: Record<Outcome, string> = { safe: "safe", unused: "never used", critical: "critical", silent: "SILENT" }
const PAINTS = { safe: colors.green, unused: colors.dim, critical: colors.yellow, silent: colors.red }

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 75rem; margin: 2rem auto; padding: 0 1rem }
div { overflow-x: auto }
table { border-collapse: collapse; width: 100% }
th, td { padding: .3rem .6rem; text-align: left; vertical-align: top; border-bottom: 1px solid #8884 }
td:not(:nth-child(5)) { white-space: nowrap }
small { display: block; opacity: .75 }
.critical { background: #e9a20026 }
.silent { background: #e5484d40; font-weight: 600 }`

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

function cellsOf({ part, fault, outcome, worst, alert, named, remedy }: Finding): string[] {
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

function method({ afterMs, forMs, criticals }: Audit): string {
    const limits = criticals.map(({ sensor, low, high, unit }) => {
        const sides = [low !== undefined && `under ${low}`, high !== undefined && `over ${high}`]
        return `${sensor} ${sides.filter(Boolean).join(" or ")} ${unit}`.trimEnd()
    })
    const plan = `Each fault alone, after ${formatDuration(afterMs)} of health, and left for ${formatDuration(forMs)}.`
    return printable(`${plan} Critical: ${limits.join("; ")}.`)
}

function verdict({ findings }: Audit): string {
    const count = (...outcomes: Outcome[]): number =>
        findings.filter(({ outcome }) => outcomes.includes(outcome)).length
    const tried = `${findings.length} ${findings.length === 1 ? "fault" : "faults"} tried`
    return `${tried}: ${count("safe", "unused")} safe, ${count("critical")} critical with an alert, ${count("silent")} critical in silence.`
}

function footnotes({ findings, notes }: Audit): string[] {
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

/** One file that asks for nothing else. Unlike the others, it has the text of each alert. */
export function auditHtml(audit: Audit): string {
    const escaped = (text: string): string => printable(text).replace(/[<>&"']/g, mark => `&#${mark.charCodeAt(0)};`)
    const row = (finding: Finding): string => {
        const cells = cellsOf(finding).map(escaped)
        if (finding.alert) cells[HEADINGS.indexOf("first alert")] += `<small>${escaped(finding.alert.text)}</small>`
        return `<tr class="${finding.outcome}">${cells.map(cell => `<td>${cell}</td>`).join("")}</tr>`
    }
    const title = escaped(`Audit: ${audit.name}`)
    return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}
</style>
<h1>${title}</h1>
<p><strong>${escaped(verdict(audit))}</strong></p>
<p>${escaped(method(audit))}</p>
<div><table>
<thead><tr>${HEADINGS.map(heading => `<th scope="col">${heading}</th>`).join("")}</tr></thead>
<tbody>
${audit.findings.map(row).join("\n")}
</tbody>
</table></div>
<ul>${footnotes(audit)
        .map(note => `<li>${escaped(note).replace(/`(\w+)`/g, "<code>$1</code>")}</li>`)
        .join("\n")}</ul>
</html>
`
}
