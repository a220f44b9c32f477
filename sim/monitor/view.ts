// The monitor in a terminal: one screen that is drawn anew, or lines that only grow for a pipe.
import { stripVTControlCharacters } from "node:util"
import type { ChildState, NeedState, Part, Snapshot } from "../session/firmware-view"
import { colors } from "../../support/colors"
import { printable } from "../../support/terminal"
import { Narrator } from "../report/narrator"
import { describeLevel } from "../scenario/expectations"
import type { Monitor } from "./monitor"

const URGE_CELLS = 10
const RECENT_LINES = 100
const FEWEST_RECENT_SHOWN = 4
const REDRAW_MS = 100
/** By then the narrator has stopped waiting for the other half of a change. */
const SETTLE_MS = 2000
const SCREEN = { home: "\x1b[H", clearLine: "\x1b[K", clearBelow: "\x1b[J" }

function amount(value: number | undefined, unit = ""): string {
    return value === undefined ? "no reading" : `${Number(value.toPrecision(4))} ${unit}`.trim()
}

function table(rows: string[][]): string[] {
    const width = (column: number): number => Math.max(...rows.map(row => row[column].length))
    return rows.map(row => printable(row.map((cell, column) => cell.padEnd(width(column))).join("  ")).trimEnd())
}

function treeRows(children: ChildState[], describe: (id: string) => string): string[][] {
    const rows: string[][] = []
    const unlisted = new Set(children)
    const add = (child: ChildState, branch: string, indent: string): void => {
        const { id, status, restarts, supervisor } = child
        const tolerance =
            supervisor?.maxRestarts === undefined
                ? ""
                : `, ${supervisor.recentRestarts} of ${supervisor.maxRestarts} restarts in ${supervisor.periodSeconds} s`
        const count = restarts === 0 ? "" : `${restarts} restart${restarts === 1 ? "" : "s"}`
        rows.push([branch + id, status, supervisor ? supervisor.strategy + tolerance : describe(id), count])
        unlisted.delete(child)
        const own = [...unlisted].filter(({ parent }) => parent === id)
        for (const each of own) unlisted.delete(each)
        for (const each of own) {
            const isLast = each === own.at(-1)
            add(each, indent + (isLast ? "└─ " : "├─ "), indent + (isLast ? "   " : "│  "))
        }
    }
    // Noise may have taken a parent's line, so whatever is left over is a root.
    for (const child of unlisted) add(child, "", "")
    return rows
}

function needRow({ name, sensor, unit, value, low, high, target, urge }: NeedState): string[] {
    const filled = Math.round(Math.min(1, Math.max(0, urge)) * URGE_CELLS)
    const bounds = [low === undefined ? "" : `from ${amount(low)}`, high === undefined ? "" : `up to ${amount(high)}`]
    const state = value === undefined && sensor === undefined ? "" : amount(value, unit)
    const goal = target === undefined ? bounds.join(" ").trim() : `target ${amount(target)}`
    return [name, `${"█".repeat(filled).padEnd(URGE_CELLS, "·")} ${urge.toFixed(2)}`, state, goal]
}

export function describeSnapshot(snapshot: Snapshot, parts: ReadonlyMap<string, Part>): string[] {
    const { children, readings, outputs, needs, mood, alerts, crashes, restartReason, learned, settings } = snapshot
    const reading = (name: string): string => {
        const part = parts.get(name)
        return Object.hasOwn(readings, name) ? amount(readings[name], part?.kind === "sensor" ? part.unit : "") : ""
    }
    const outputRows = Object.entries(outputs).map(([name, { level, override, blockedBy }]) => [
        name,
        describeLevel(level),
        ...(snapshot.watched ? [snapshot.watched.find(each => each.name === name)?.state ?? ""] : []),
        override !== "auto" ? `held ${override} by a person` : blockedBy ? `waits (${blockedBy})` : "",
    ])
    const moodText = Object.entries(mood ?? {}).map(([name, value]) => `${name} ${value.toFixed(2)}`)
    const sections: [string, string[], ((line: string) => string)?][] = [
        ["Alerts", alerts.map(({ name, text }) => printable(`${name}: ${text}`)), colors.yellow],
        ["Outputs", table(outputRows)],
        ["Needs", [...table(needs.map(needRow)), ...(mood ? [moodText.join(", ")] : [])]],
        ["Learned", learned.map(({ action, text }) => printable(`${action}: ${text}`))],
        ["Settings", table(settings.map(({ name, value, unit }) => [name, `${value} ${unit}`]))],
        ["Tree", table(treeRows(children, reading))],
        [
            "Crashes",
            crashes.map(({ name, message, source }) => printable(`${name}: ${message}${source ? ` (${source})` : ""}`)),
            colors.red,
        ],
        ["Last start", restartReason ? [printable(restartReason)] : []],
    ]
    return sections.flatMap(([title, lines, paint = String]) =>
        lines.map((line, index) => colors.bold((index === 0 ? title : "").padEnd(12)) + paint(line)),
    )
}

type Output = Pick<NodeJS.WriteStream, "write" | "isTTY" | "rows" | "columns">

function tellEvents(monitor: Monitor, print: (line: string) => void): void {
    const narrator = new Narrator(print)
    monitor.on("event", event => {
        if (event.kind === "note") return print(printable(event.text))
        narrator.note(event)
        setTimeout(() => narrator.passTime(event.t + SETTLE_MS), SETTLE_MS).unref()
    })
}

function showAsLines(monitor: Monitor, output: Output): void {
    let shown = ""
    output.write(`watching the board on ${monitor.port}; it reports every 10 s\n`)
    tellEvents(monitor, line => output.write(`${line}\n`))
    monitor.on("snapshot", snapshot => {
        const text = describeSnapshot(snapshot, monitor.parts).join("\n")
        if (text !== shown) output.write(`\n${(shown = text)}\n\n`)
    })
}

function showAsScreen(monitor: Monitor, output: Output): void {
    let recent: string[] = []
    let pending: NodeJS.Timeout | undefined
    const draw = (): void => {
        pending = undefined
        const [rows, columns] = [(output.rows || 24) - 1, output.columns || 80]
        const link = monitor.isUp
            ? colors.green("connected")
            : colors.red("no link: waiting for the board; what follows is old")
        const state = monitor.snapshot
            ? describeSnapshot(monitor.snapshot, monitor.parts)
            : ["waiting for the board's report, which comes every 10 s"]
        const top = [`${monitor.port}  ${link}  ${colors.dim("Ctrl-C ends")}`, "", ...state].slice(
            0,
            Math.max(1, rows - FEWEST_RECENT_SHOWN - 1),
        )
        const lines = [...top, "", ...recent.slice(-Math.max(1, rows - top.length - 1))].map(line => {
            const plain = stripVTControlCharacters(line)
            return plain.length < columns ? line : `${plain.slice(0, columns - 2)}…`
        })
        output.write(SCREEN.home + lines.map(line => `${line}${SCREEN.clearLine}\n`).join("") + SCREEN.clearBelow)
    }
    const drawSoon = (): void => void (pending ??= setTimeout(draw, REDRAW_MS))
    monitor.on("snapshot", drawSoon).on("event", drawSoon)
    tellEvents(monitor, line => {
        recent = [...recent, line].slice(-RECENT_LINES)
        drawSoon()
    })
    // Scrolls what the terminal shows out of the way, where clearing would lose it.
    output.write("\n".repeat(output.rows || 24))
    draw()
}

export function showMonitor(monitor: Monitor, output: Output): void {
    if (output.isTTY) showAsScreen(monitor, output)
    else showAsLines(monitor, output)
}
