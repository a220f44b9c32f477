// An audit as one file that asks for nothing else. Unlike the other forms, it has the text of each alert.
import { escapeHtml, pageStart } from "../../support/html"
import type { Audit } from "./audit"
import type { Finding, Outcome } from "./judge"
import { cellsOf, footnotes, HEADINGS, method, verdict } from "./table"

const WORST_FIRST: Outcome[] = ["silent", "critical", "unused", "safe"]

/** On a narrow screen each row is a card: the part, the fault and the outcome on top, and the rest with labels. */
const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 75rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
table { border-collapse: collapse; width: 100% }
th, td { padding: .3rem .6rem; text-align: left; vertical-align: top }
tr { border-bottom: 1px solid #8884 }
small { display: block; opacity: .75; font-weight: 400 }
.critical { background: #e9a20026 }
.silent { background: #e5484d40; font-weight: 600 }
@media (max-width: 56rem) {
  body { margin: 1rem auto }
  h1 { font-size: 1.3rem }
  thead, td:empty { display: none }
  table, tbody { display: block }
  tr { display: flex; flex-wrap: wrap; gap: 0 .4rem; margin: .5rem 0; padding: .5rem .7rem; border: 1px solid #8884; border-radius: .6rem }
  td { min-width: 0; padding: 0; font-weight: 600 }
  td:nth-child(3) { margin-left: auto }
  td:nth-child(n + 4) { flex-basis: 100%; font-size: .87rem; font-weight: 400 }
  td::before { opacity: .7 }
  ${HEADINGS.slice(3)
      .map((heading, at) => `td:nth-child(${at + 4})::before { content: "${heading}: " }`)
      .join("\n  ")}
}`

function rowOf(finding: Finding): string {
    const cells = cellsOf(finding).map(escapeHtml)
    if (finding.alert) cells[HEADINGS.indexOf("first alert")] += `<small>${escapeHtml(finding.alert.text)}</small>`
    return `<tr class="${finding.outcome}">${cells.map(cell => `<td>${cell}</td>`).join("")}</tr>`
}

export function auditHtml(audit: Audit): string {
    const findings = WORST_FIRST.flatMap(outcome => audit.findings.filter(finding => finding.outcome === outcome))
    const notes = footnotes(audit).map(note => `<li>${escapeHtml(note).replace(/`(\w+)`/g, "<code>$1</code>")}</li>`)
    return `${pageStart(`Audit: ${audit.name}`, STYLE)}
<p><strong>${escapeHtml(verdict(audit))}</strong></p>
<p>${escapeHtml(method(audit))}</p>
<table>
<thead><tr>${HEADINGS.map(heading => `<th scope="col">${heading}</th>`).join("")}</tr></thead>
<tbody>
${findings.map(rowOf).join("\n")}
</tbody>
</table>
<ul>${notes.join("\n")}</ul>
</html>
`
}
