// What is drawn on a plot's canvas beside its line: bands, stretches and marks.
import type uPlot from "uplot"
import { color } from "./theme"
import type { Points, SensorView } from "./types"

type Stretch = [fromMs: number, toMs: number, value: number | null]

/** Of a value that holds until it changes. */
function stretches([timesMs, values]: Points, endMs: number): Stretch[] {
    return timesMs.map((timeMs, index) => [timeMs, timesMs[index + 1] ?? endMs, values[index]])
}

/** The value that holds at a time. */
export function valueAt([timesMs, values]: Points, timeMs: number): number | undefined {
    return values[timesMs.findLastIndex(each => each <= timeMs)] ?? undefined
}

/** Never under a pixel wide, so that a brief pulse is still seen in a month. */
function fill(
    plot: uPlot,
    fromMs: number,
    toMs: number,
    top = plot.bbox.top,
    bottom = plot.bbox.top + plot.bbox.height,
): void {
    const [left, right] = [fromMs, toMs].map(timeMs => plot.valToPos(timeMs, "x", true))
    const [from, to] = [Math.max(left, -1), Math.min(Math.max(right, left + 1), plot.ctx.canvas.width)]
    if (to > from) plot.ctx.fillRect(from, top, to - from, bottom - top)
}

export function clipped(plot: uPlot, paint: () => void): void {
    const { ctx, bbox } = plot
    ctx.save()
    ctx.beginPath()
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height)
    ctx.clip()
    paint()
    ctx.restore()
}

export function paintSpans(plot: uPlot, points: Points, endMs: number, name: string): void {
    plot.ctx.fillStyle = color(name)
    for (const [fromMs, toMs, value] of stretches(points, endMs)) if (value) fill(plot, fromMs, toMs)
}

export function paintBand(plot: uPlot, { low, high }: SensorView): void {
    const { x, y } = plot.scales
    const changes = [...new Set([...low[0], ...high[0]])].sort((a, b) => a - b)
    plot.ctx.fillStyle = color("band")
    for (const [fromMs, toMs] of stretches([changes, []], x.max!)) {
        const [bottom, top] = [valueAt(low, fromMs), valueAt(high, fromMs)]
        if (bottom === undefined && top === undefined) continue
        fill(plot, fromMs, toMs, plot.valToPos(top ?? y.max!, "y", true), plot.valToPos(bottom ?? y.min!, "y", true))
    }
}

export function paintLevels(plot: uPlot, points: Points, endMs: number): void {
    const [top, bottom] = [1, 0].map(level => plot.valToPos(level, "y", true))
    plot.ctx.fillStyle = color("track")
    plot.ctx.fillRect(plot.bbox.left, top, plot.bbox.width, bottom - top)
    plot.ctx.fillStyle = color("output")
    for (const [fromMs, toMs, level] of stretches(points, endMs)) {
        if (level) fill(plot, fromMs, toMs, plot.valToPos(level, "y", true), bottom)
    }
}

export function paintMarks(plot: uPlot, timesMs: number[]): void {
    const { ctx, bbox } = plot
    ctx.fillStyle = color("mark")
    const columns = new Set(timesMs.map(timeMs => Math.round(plot.valToPos(timeMs, "x", true))))
    for (const column of columns) ctx.fillRect(column, bbox.top, Math.round(devicePixelRatio), bbox.height)
}
