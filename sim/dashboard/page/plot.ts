// One strip of the stack of plots. All share the time axis, the cursor and the zoom.
import type UPlot from "uplot"
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../support/duration"
import { element, setText } from "./dom"
import { clock, compact, tick } from "./format"
import { clipped, paintMarks, paintSpans } from "./paint"
import { color } from "./theme"
import type { Points, Range, Scene } from "./types"
import type { TimeWindow } from "./window"

/** From its own script, uplot.js. */
declare const uPlot: typeof UPlot

interface PlotOptions {
    kind: "line" | "levels" | "axis"
    timeWindow: TimeWindow
    /** Draws under the line. */
    paint?(plot: UPlot): void
    /** The words at the cursor. */
    describe?(timeMs: number): string
}

export interface Plot {
    update(points: Points | undefined, valueRange: Range, scene: Scene): void
    destroy(): void
}

const GUTTER_PX = 42
const FONT = `11px ${getComputedStyle(document.body).fontFamily}`
const TICKS_MS = [
    ...[1, 2, 5, 10, 30].flatMap(each => [each * 1000, each * MINUTE_MS]),
    ...[1, 2, 3, 6, 12].map(each => each * HOUR_MS),
    ...[1, 2, 5, 10, 30, 100, 365, 1000].map(each => each * DAY_MS),
].sort((a, b) => a - b)

const bare: UPlot.Axis = { font: FONT, stroke: () => color("muted"), ticks: { show: false }, grid: { show: false } }

/** A lone point has no line to show it. */
function lonePoints({ data: [, values] }: UPlot): number[] {
    const isGap = (value: unknown): boolean => typeof value !== "number"
    return [...values.keys()].filter(
        index => !isGap(values[index]) && isGap(values[index - 1]) && isGap(values[index + 1]),
    )
}

export function createPlot(holder: HTMLElement, { kind, timeWindow, paint, describe }: PlotOptions): Plot {
    let shown: { range: Range; scene: Scene }
    let plot: UPlot | undefined
    const tip = element("span.tip", { hidden: "" })
    const showTip = ({ cursor: { left = -1 }, over }: UPlot): void => {
        const timeMs = plot?.posToVal(left, "x") ?? Infinity
        tip.hidden = !(left >= 0 && timeMs <= shown.scene.nowMs)
        if (tip.hidden) return
        setText(tip, describe?.(timeMs) ?? clock(timeMs))
        tip.style.left = `${left}px`
        tip.classList.toggle("before", left > over.clientWidth - 110)
    }
    const paintUnder = (plot: UPlot): void =>
        clipped(plot, () => {
            const { outages, nowMs, crashesMs } = shown.scene
            paintSpans(plot, outages, nowMs, "outage")
            paintMarks(plot, crashesMs)
            paint?.(plot)
        })
    const zoom = (plot: UPlot): void => {
        const { left, width } = plot.select
        const [fromMs, toMs] = [left, left + width].map(x => Math.round(plot.posToVal(x, "x")))
        plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false)
        if (width > 4) timeWindow.show(toMs - fromMs, toMs)
    }
    const size = (): { width: number; height: number } => ({ width: holder.clientWidth, height: holder.clientHeight })
    const options: Omit<UPlot.Options, "width" | "height"> = {
        legend: { show: false },
        padding: [0, 18, 0, 0],
        cursor: {
            y: false,
            points: { show: false },
            sync: { key: "time", filters: { pub: type => type === "mousemove" || type === "mouseleave" } },
            drag: { setScale: false },
        },
        scales: { x: { time: false, range: () => shown.scene.range }, y: { range: () => shown.range } },
        series: [
            {},
            {
                stroke: () => color("line"),
                width: 1.5,
                pxAlign: 0,
                points: { show: false, filter: lonePoints, size: 4, fill: () => color("line") },
            },
        ],
        axes: [
            {
                ...bare,
                size: kind === "axis" ? 22 : 0,
                gap: 4,
                space: 80,
                incrs: TICKS_MS,
                grid: { show: kind === "line", stroke: () => color("grid"), width: 1 },
                values: (_, ticks, _axis, _space, everyMs) =>
                    ticks.map(timeMs => (kind === "axis" ? tick(timeMs, everyMs) : "")),
            },
            {
                ...bare,
                size: GUTTER_PX,
                gap: 6,
                space: 20,
                values: (_, ticks) => ticks.map(value => (kind === "line" && isClear(value) ? compact(value) : "")),
            },
        ],
        hooks: { drawAxes: paint ? [paintUnder] : [], setCursor: [showTip], setSelect: [zoom] },
    }
    // A label at the very edge would be cut in half.
    const isClear = (value: number): boolean =>
        Math.min(value - shown.range[0], shown.range[1] - value) > 0.07 * (shown.range[1] - shown.range[0])
    const resizes = new ResizeObserver(() => plot?.setSize(size()))
    resizes.observe(holder)
    holder.addEventListener("dblclick", () => timeWindow.show(Infinity, undefined))
    return {
        update(points, range, scene) {
            shown = { range, scene }
            // Without points uPlot has no scales, and draws neither axes nor bands.
            const data: Points = points?.[0].length ? points : [scene.range, [null, null]]
            if (plot) return plot.setData(data)
            plot = new uPlot({ ...options, ...size() }, data, holder)
            plot.over.append(tip)
        },
        destroy() {
            resizes.disconnect()
            plot?.destroy()
        },
    }
}
