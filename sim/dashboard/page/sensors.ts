// A lane for each sensor: its value, its slider, its health and its plot.
import type { SensorFault } from "../../session/action"
import { isContact } from "../../session/sensors"
import { byId, element, keyedList, type List, onPress, type Row, setText } from "./dom"
import { amount, band, number } from "./format"
import { healthList } from "./health"
import { paintBand, paintSpans, valueAt } from "./paint"
import { createPlot } from "./plot"
import type { Act, Points, Range, Scene, SensorView } from "./types"
import type { TimeWindow } from "./window"

const FAULTS: Record<Exclude<SensorFault, number>, string> = {
    clear: "works",
    nan: "gives NaN",
    silent: "is silent",
    stuck: "is frozen",
    displaced: "fell out",
    drifting: "drifts",
    coarse: "is coarse",
    flickering: "flickers",
    loose: "is loose",
    unplaced: "was never put in",
}
const DRAG_EVERY_MS = 120
/** The slider is a person's for this long after they move it, as the run lags behind their hand. */
const HANDS_OFF_MS = 800

const isNumber = (value: unknown): value is number => typeof value === "number"

/** Of what is in sight, with the point beyond each edge. A report holds the whole run whatever is shown. */
function valueRange(sensor: SensorView, [fromMs, toMs]: Range): Range {
    const { points, low, high, typical } = sensor
    const inSight = ([timesMs, values]: Points): Points[1] =>
        values.filter((_, index) => !(timesMs[index + 1] < fromMs) && !(timesMs[index - 1] > toMs))
    const values = [points, low, high].flatMap(inSight).filter(isNumber)
    if (isContact(sensor)) values.push(sensor.min, sensor.max)
    const [least, most] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [typical, typical]
    const margin = 0.16 * (most - least) || 0.1 * Math.abs(most) || 1
    return [least - margin, most + margin]
}

/** Between two samples a reading moves in a line. */
function readingAt([timesMs, values]: Points, timeMs: number): number | null {
    const index = timesMs.findLastIndex(each => each <= timeMs)
    const [before, after] = [values[index], values[index + 1]]
    if (!isNumber(before) || !isNumber(after)) return before
    return before + ((after - before) * (timeMs - timesMs[index])) / (timesMs[index + 1] - timesMs[index])
}

/** The latest sample holds until the next. */
function heldUntil([timesMs, values]: Points, { nowMs, range }: Scene): Points {
    const isBehind = timesMs.length > 0 && timesMs.at(-1)! < nowMs && nowMs <= range[1]
    return isBehind ? [timesMs.concat(nowMs), values.concat(values.slice(-1))] : [timesMs, values]
}

function createSlider(
    { name, min, max }: SensorView,
    set: (value: number) => void,
): Required<Omit<Row<SensorView>, "destroy">> {
    const step = 10 ** Math.floor(Math.log10((max - min) / 100 || 1))
    const node = element("input.simulator-only", { type: "range", min, max, step, "aria-label": `Set ${name}` })
    let movedAtMs = -Infinity
    let isPressed = false
    let timer: number | undefined
    node.addEventListener("pointerdown", () => (isPressed = true))
    for (const end of ["pointerup", "pointercancel", "blur"]) node.addEventListener(end, () => (isPressed = false))
    node.addEventListener("input", () => {
        movedAtMs = performance.now()
        timer ??= window.setTimeout(() => {
            timer = undefined
            set(node.valueAsNumber)
        }, DRAG_EVERY_MS)
    })
    return {
        node,
        update({ value, unit }) {
            const isFree = !isPressed && !timer && performance.now() > movedAtMs + HANDS_OFF_MS
            if (isNumber(value) && isFree) node.valueAsNumber = value
            node.setAttribute("aria-valuetext", amount(node.valueAsNumber, unit))
        },
    }
}

function createLane(first: SensorView, act: Act, timeWindow: TimeWindow): Row<SensorView, Scene> {
    const { name, unit } = first
    let sensor = first
    let nowMs = 0
    const value = element("span.value")
    const unitText = element("span.unit")
    const distrust = element("span.tag.warning", { title: "The firmware has no reading that it trusts" }, "distrusted")
    const slider = createSlider(first, value => act({ step: "set", name, value }))
    const release = element(
        "button.tag.held.simulator-only",
        { "aria-label": `Release ${name}`, title: "Hand it back to its world, log or first value" },
        "release",
    )
    onPress(release, () => {
        slider.node.focus()
        act({ step: "set", name, value: "auto" })
    })
    const health = healthList(first, FAULTS, "swapped", act)
    // A reading that is worked out from others has no probe to set or break.
    health.node.hidden = slider.node.hidden = first.index < 0
    const holder = element("div.plot", { role: "img" })
    const plot = createPlot(holder, {
        kind: "line",
        timeWindow,
        describe: timeMs => amount(readingAt(sensor.points, timeMs), unit),
        paint(plot) {
            paintBand(plot, sensor)
            paintSpans(plot, sensor.faults, nowMs, "fault")
        },
    })
    const heading = element("div.row", {}, element("h3", { title: name }, name), health.node)
    const reading = element("div.row", {}, element("span.reading", {}, value, " ", unitText), distrust, release)
    return {
        node: element("div.lane.sensor", {}, element("div.label", {}, heading, reading, slider.node), holder),
        destroy: plot.destroy,
        update(latest, scene) {
            sensor = latest
            nowMs = scene.nowMs
            const hasValue = isNumber(sensor.value)
            setText(value, hasValue ? number(sensor.value!) : "–")
            setText(unitText, hasValue ? unit : "no reading")
            distrust.hidden = !sensor.isDistrusted || !hasValue
            release.hidden = !sensor.isHeld
            slider.update(sensor)
            health.update(sensor)
            const comfort = band(valueAt(sensor.low, nowMs), valueAt(sensor.high, nowMs))
            holder.setAttribute("aria-label", `Plot of ${name}${comfort && `, comfortable ${comfort} ${unit}`}`)
            plot.update(heldUntil(sensor.points, scene), valueRange(sensor, scene.range), scene)
        },
    }
}

export function sensorLanes(act: Act, timeWindow: TimeWindow): List<SensorView, Scene> {
    const keyOf = ({ name, unit, min, max, partners }: SensorView): string =>
        JSON.stringify([name, unit, min, max, partners])
    return keyedList(byId("sensors"), keyOf, (sensor: SensorView) => createLane(sensor, act, timeWindow))
}
