// The log against the world's free run, as one file that asks for nothing else.
import { readFileSync } from "node:fs"
import { createRequire } from "node:module"
import { basename } from "node:path"
import { escapeHtml, inlineJson, pageStart } from "../../support/html"
import type { Account } from "./account"
import type { Fit, Group } from "./fit"
import { digits, meanOf } from "./numbers"

interface Chart {
    title: string
    times: number[]
    timeUnit: string
    /** A value is NaN where there is none. */
    lines: { label: string; stroke: string; dash?: number[]; values: number[] }[]
    isLow?: boolean
}

const MOST_POINTS = 4000
const STROKES = {
    log: "#8a938e",
    world: "#1f9d70",
    test: "#d9822b",
    others: ["#4a7bb5", "#b5564a", "#8a6fd1", "#a08a1f"],
}
const TIME_UNITS = [
    ["days", 86_400],
    ["hours", 3600],
    ["minutes", 60],
] as const

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h2 { font-size: 1.1rem; margin: 2rem 0 0 }
.good, .rough { padding: .6rem .9rem; border-radius: .4rem; background: #2f9e7326 }
.rough { background: #e9a20030 }`

function chartsOf({ sensors, outputs, grid, fitted, run, test }: Group): Chart[] {
    const { count, cellSeconds, fromSeconds } = grid
    // A point takes in a reading or more, so that the log's line breaks only at its gaps.
    const paceSeconds = Math.max(...sensors.map(({ series }) => series.stepSeconds))
    const stride = Math.max(Math.ceil(count / MOST_POINTS), Math.round(paceSeconds / cellSeconds))
    const cells = Array.from({ length: Math.ceil(count / stride) }, (_, point) => point * stride)
    const points = (values: Float64Array): number[] =>
        cells.map(cell => digits(meanOf(values.subarray(cell, cell + stride)), 5))
    const [timeUnit, unitSeconds] = TIME_UNITS.find(([, each]) => count * cellSeconds > 3 * each) ?? ["seconds", 1]
    const times = cells.map(cell => digits((fromSeconds + (cell + stride) * cellSeconds) / unitSeconds, 6))

    const testCell = Math.round((fitted.fromSeconds - fromSeconds) / cellSeconds) + test.fromCell
    const ofSensors = sensors.map(({ name, unit, series }, at): Chart => {
        const foretold = new Float64Array(count).fill(NaN)
        foretold.set(test.run[at].subarray(test.fromCell), testCell)
        const logged = points(grid.readings[at].values)
        if (series.between === "hold") holdBetweenGaps(logged, cells, grid.isGuided)
        const lines = [
            { label: "log", stroke: STROKES.log, values: logged },
            { label: "world", stroke: STROKES.world, values: points(run[at]) },
            {
                label: "foretold from the first three quarters",
                stroke: STROKES.test,
                dash: [6, 4],
                values: points(foretold),
            },
        ]
        return { title: unit ? `${name} (${unit})` : name, times, timeUnit, lines }
    })
    const levels = outputs.map(({ name }, at) => ({
        label: name,
        stroke: STROKES.others[at % STROKES.others.length],
        values: points(grid.levels[at].map((level, cell) => (grid.isGuided[cell] ? NaN : 100 * level))),
    }))
    const others: Chart[] = [{ title: "Outputs (%)", times, timeUnit, lines: levels, isLow: true }]
    if (grid.room) {
        const lines = [{ label: "log", stroke: STROKES.log, values: points(grid.room) }]
        others.push({ title: "Room (°C)", times, timeUnit, lines, isLow: true })
    }
    return [...ofSensors, ...others]
}

/** For a log that has a row only when the value changes. */
function holdBetweenGaps(points: number[], cells: number[], isGuided: Uint8Array): void {
    for (let at = 1; at < points.length; at++) {
        if (Number.isNaN(points[at]) && !isGuided[cells[at]]) points[at] = points[at - 1]
    }
}

export function fitHtml({ log, groups }: Fit, { isGood, findings, verdict, cautions }: Account): string {
    const read = (file: string | URL): string => readFileSync(file, "utf8").replaceAll("\r\n", "\n")
    const { resolve } = createRequire(import.meta.url)
    const scripts = [read(resolve("uplot/dist/uPlot.iife.min.js")), read(new URL("charts.js", import.meta.url))]
    const style = read(resolve("uplot/dist/uPlot.min.css")) + STYLE
    const charts = groups.flatMap(chartsOf)
    const listOf = (items: string[]): string =>
        `<ul>${items.map(item => `<li>${escapeHtml(item)}</li>`).join("\n")}</ul>`
    return `${pageStart(`A world fitted to ${basename(log.file)}`, style, scripts)}
<p class="${isGood ? "good" : "rough"}">${escapeHtml(verdict)}</p>
${listOf(findings)}
<p>The world is given only the outputs and the room, and takes up the readings again only after a gap.
Drag across a chart to zoom, and double-click to see all.</p>
${charts.map(chart => `<h2>${escapeHtml(chart.title)}</h2>\n<div class="chart"></div>`).join("\n")}
${listOf(cautions)}
<script type="application/json" id="charts">${inlineJson(charts)}</script>
${scripts.map(script => `<script>${script}</script>`).join("\n")}
</html>
`
}
