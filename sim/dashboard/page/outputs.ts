// A lane for each output, and the switches that break parts of the world.
import { HOUR_MS } from "../../../support/duration"
import type { OutputFault } from "../../session/action"
import {
    byId,
    choice,
    element,
    keyedList,
    type List,
    onPress,
    type Row,
    setAttributes,
    setText,
    showValue,
} from "./dom"
import { level } from "./format"
import { paintLevels, paintSpans, valueAt } from "./paint"
import { createPlot } from "./plot"
import type { Act, OutputView, Scene, Show } from "./types"
import type { TimeWindow } from "./window"

const OVERRIDES = { auto: "auto", on: "held on", off: "held off", hour: "on for 1 h" }
const FAULTS: Record<OutputFault, string> = {
    clear: "works",
    dead: "is dead",
    "stuck-on": "is stuck on",
    "weak-supply": "overloads",
}
/** Why an output is off, by the firmware's word for it. */
const BLOCKS: Record<string, [word: string, why: string]> = {
    override: ["held off", "A person holds it off"],
    sensor: ["no reading", "A sensor that it requires has no reading"],
    interlock: ["locked out", "An output that excludes it is on"],
    rest: ["resting", "It has not been off for long enough"],
    budget: ["budget spent", "It has used up its daily budget"],
    down: ["down", "Its driver does not answer"],
    "cut-off": ["cut off", "A reading is past its cut-off"],
    blind: ["rationed", "Its effect does not show, so it gets no more than a usual day took"],
    guard: ["tripped", "An output that it guards is stuck on"],
    resets: ["backing off", "The board resets each time that it starts"],
}
/** What a person can lift, having seen to the cause. */
const RELEASABLE = ["blind", "guard", "resets", "down"]

function createLane({ name }: OutputView, act: Act, timeWindow: TimeWindow): Row<OutputView, Scene> {
    let output: OutputView
    let nowMs: number
    const state = element("span.level")
    const override = choice(`Override ${name}`, OVERRIDES, value =>
        act({ step: "override", name, ...(value === "hour" ? { value: "on", forMs: HOUR_MS } : { value }) }),
    )
    const fault = choice(`Health of ${name}`, FAULTS, value => act({ step: "fault", name, value }))
    const about = { "aria-label": `Release ${name}`, title: "Tell the firmware that you have mended it" }
    const release = element("button.tag.held.simulator-only", about, "release")
    onPress(release, () => act({ step: "release", name }))
    const holder = element("div.plot", { role: "img", "aria-label": `Plot of when ${name} was on` })
    const plot = createPlot(holder, {
        kind: "levels",
        timeWindow,
        describe: timeMs => level(valueAt(output.points, timeMs) ?? 0),
        paint(plot) {
            paintSpans(plot, output.faults, nowMs, "fault")
            paintLevels(plot, output.points, nowMs)
        },
    })
    const heading = element("div.row", {}, element("h3", { title: name }, name), fault)
    const label = element("div.label", {}, heading, element("div.row", {}, state, release, override))
    return {
        node: element("div.lane.output", {}, label, holder),
        destroy: plot.destroy,
        update(latest, scene) {
            output = latest
            nowMs = scene.nowMs
            const { blockedBy = "" } = output
            const [word, why] = (output.level === 0 && BLOCKS[blockedBy]) || [level(output.level), ""]
            setText(state, word)
            state.title = why && `Off. ${why}.`
            state.classList.toggle("on", output.level > 0)
            showValue(override, output.override ?? "auto")
            override.classList.toggle("held", (output.override ?? "auto") !== "auto")
            release.hidden = !RELEASABLE.includes(blockedBy)
            showValue(fault, output.fault)
            fault.classList.toggle("warning", output.fault !== "clear")
            plot.update(undefined, [-0.9, 1.9], scene)
        },
    }
}

export function outputLanes(act: Act, timeWindow: TimeWindow): List<OutputView, Scene> {
    return keyedList(
        byId("outputs"),
        output => output.name,
        (output: OutputView) => createLane(output, act, timeWindow),
    )
}

export function worldSwitches(act: Act): Show {
    const show = keyedList(byId("breakable"), String, (name: string): Row<string, string[]> => {
        const node = element("button.chip", { "aria-label": `Break ${name}` }, name)
        onPress(node, () => act({ step: node.getAttribute("aria-pressed") === "true" ? "repair" : "break", name }))
        return { node, update: (_, broken) => setAttributes(node, { "aria-pressed": broken.includes(name) }) }
    })
    return ({ controls, broken }) => {
        byId("world").hidden = !controls?.breakable.length
        show(controls?.breakable ?? [], broken)
    }
}
