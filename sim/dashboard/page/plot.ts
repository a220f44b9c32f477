// One strip of the stack of plots. All share the time axis, the cursor and the zoom.
/* global uPlot */
import { element, setText } from "./dom.js"
import { clock, compact, DAY_MS, HOUR_MS, MINUTE_MS, tick } from "./format.js"
import { clipped, paintMarks, paintSpans } from "./paint.js"
import { color } from "./theme.js"

const GUTTER_PX = 42
const FONT = `11px ${getComputedStyle(document.body).fontFamily}`
const TICKS_MS = [
    ...[1, 2, 5, 10, 30].flatMap(each => [each * 1000, each * MINUTE_MS]),
    ...[1, 2, 3, 6, 12].map(each => each * HOUR_MS),
    ...[1, 2, 5, 10, 30, 100, 365, 1000].map(each => each * DAY_MS),
].sort((a, b) => a - b)

const bare = { font: FONT, stroke: () => color("muted"), ticks: { show: false }, grid: { show: false } }

/** A lone point has no line to show it. */
function lonePoints({ data: [, values] }) {
    const isGap = value => typeof value !== "number"
    return [...values.keys()].filter(
        index => !isGap(values[index]) && isGap(values[index - 1]) && isGap(values[index + 1]),
    )
}

/**
 * `kind` is "line", "levels" or "axis". `paint(plot)` draws under the line, and `describe(timeMs)` gives the tip.
 * The result's `update` takes the points, the range of values, and the scene that all strips share.
 */
export function createPlot(holder, { kind, timeWindow, paint, describe }) {
    let shown
    let plot
    const tip = element("span.tip", { hidden: "" })
    const showTip = ({ cursor: { left }, over }) => {
        const timeMs = plot?.posToVal(left, "x")
        tip.hidden = !(left >= 0 && timeMs <= shown.scene.nowMs)
        if (tip.hidden) return
        setText(tip, describe?.(timeMs) ?? clock(timeMs))
        tip.style.left = `${left}px`
        tip.classList.toggle("before", left > over.clientWidth - 110)
    }
    const paintUnder = plot =>
        clipped(plot, () => {
            const { outages, nowMs, crashesMs } = shown.scene
            paintSpans(plot, outages, nowMs, "outage")
            paintMarks(plot, crashesMs)
            paint(plot)
        })
    const zoom = ({ select: { left, width } }) => {
        const [fromMs, toMs] = [left, left + width].map(x => Math.round(plot.posToVal(x, "x")))
        plot.setSelect({ width: 0, height: 0 }, false)
        if (width > 4) timeWindow.show(toMs - fromMs, toMs)
    }
    const size = () => ({ width: holder.clientWidth, height: holder.clientHeight })
    const options = {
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
    const isClear = value =>
        Math.min(value - shown.range[0], shown.range[1] - value) > 0.07 * (shown.range[1] - shown.range[0])
    const resizes = new ResizeObserver(() => plot?.setSize(size()))
    resizes.observe(holder)
    holder.addEventListener("dblclick", () => timeWindow.show(Infinity, undefined))
    return {
        update(points, range, scene) {
            shown = { range, scene }
            // Without points uPlot has no scales, and draws neither axes nor bands.
            const data = points?.[0].length ? points : [scene.range, [null, null]]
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
