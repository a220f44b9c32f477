import type { Verdict } from "../session/events"
import { colors } from "../../support/colors"
import { formatDuration } from "../../support/duration"
import type { RunResult } from "../scenario/run"
import { printable } from "../../support/terminal"

type Row = [label: string, value: string]

/** The figures of a world that have rows of their own. */
const HEADLINES = ["comfortPercent", "energyKwh", "waterLitres"]

function figure(value: number, unit = ""): string {
    const digits = Math.abs(value) >= 1000 ? 0 : Math.abs(value) >= 10 ? 1 : 2
    return `${value.toLocaleString("en", { maximumFractionDigits: digits })} ${unit}`.trimEnd()
}

/** `3 passed, 1 failed` */
export function countVerdicts(counts: Record<Verdict, number>): string {
    const parts = Object.entries(counts).filter(([verdict, count]) => count > 0 || verdict === "passed")
    return parts.map(([verdict, count]) => `${count} ${verdict}`).join(", ")
}

export function summaryText({ scenario, summary, wallSeconds }: RunResult): string {
    const { comfortPercent, waterLitres, checks } = summary
    const restarted = Object.entries(summary.restartsByChild).map(([name, count]) => `${name} ${count}`)
    const optional = (label: string, value: number | undefined, unit: string): Row[] =>
        value === undefined ? [] : [[label, figure(value, unit)]]
    const groups: Row[][] = [
        [
            ...optional("time in comfort", comfortPercent, "%"),
            ["energy", figure(summary.energyKwh, "kWh")],
            ...optional("water", waterLitres, "L"),
            ["restarts", `${summary.restarts}${restarted.length > 0 ? ` (${restarted.join(", ")})` : ""}`],
            ["boots", `${summary.boots}${summary.panics > 0 ? `, after ${summary.panics} panics` : ""}`],
            ["alerts", String(summary.alerts)],
            ["flash writes", String(summary.flashWrites)],
        ],
        Object.entries(summary.sensors).map(([name, { unit, min, mean, max, comfortPercent }]): Row => {
            if (mean === undefined) return [name, "silent throughout"]
            const comfort = comfortPercent === undefined ? "" : `, in its band ${figure(comfortPercent, "%")}`
            return [name, `${figure(min!)} to ${figure(max!, unit)}, mean ${figure(mean)}${comfort}`]
        }),
        Object.entries(summary.outputs).map(([name, { onSeconds, switchings }]): Row => [
            name,
            switchings
                ? `on for ${formatDuration(1000 * Math.round(onSeconds))}, switchings ${switchings}`
                : "never on",
        ]),
        Object.entries(summary.world ?? {})
            .filter(([key]) => !HEADLINES.includes(key))
            .map(([, { label, value, unit }]): Row => [label, figure(value, unit)]),
        Object.values(checks).some(Boolean) ? [["checks", countVerdicts(checks)]] : [],
    ]
    const width = Math.max(...groups.flat().map(([label]) => label.length))
    const speed = Number((scenario.durationMs / 1000 / wallSeconds).toPrecision(2))
    const heading = `Summary: ${formatDuration(scenario.durationMs)} in ${figure(wallSeconds, "s")}, ${figure(speed)} times real time`
    const blocks = groups
        .filter(rows => rows.length > 0)
        .map(rows => rows.map(([label, value]) => printable(`  ${label.padEnd(width)}  ${value}`)).join("\n"))
    return `${colors.bold(heading)}\n${blocks.join("\n\n")}`
}
