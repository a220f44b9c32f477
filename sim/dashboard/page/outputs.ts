// A lane for each output, and the switches that break parts of the world.
import { HOUR_MS } from "../../../support/duration"
import type { OutputFault } from "../../session/action"
import { byId, element, keyedList, type List, onPress, type Row, setAttributes, setText } from "./dom"
import { choice, showValue } from "./fields"
import { level } from "./format"
import { healthList } from "./health"
import { paintLevels, paintSpans, valueAt } from "./paint"
import { createPlot } from "./plot"
import { BLOCKS, reasonOf } from "./reasons"
import type { Act, OutputView, Scene, Show } from "./types"
import type { TimeWindow } from "./window"

const OVERRIDES = { auto: "auto", on: "held on", off: "held off", hour: "on for 1 h" }
const FAULTS: Record<OutputFault, string> = {
    clear: "works",
    dead: "is dead",
    "stuck-on": "is stuck on",
    "weak-supply": "overloads",
    inverted: "is inverted",
}
/** What the firmware makes of an output's effect on its reading, by its word for that. */
const WATCHED: Record<string, [word: string, about: string, isTrouble?: true]> = {
    learning: ["learning", "The firmware is still finding out what it does"],
    trusted: ["trusted", "The reading follows it as expected"],
    testing: ["being tested", "The firmware is checking whether the reading follows it"],
    outmatched: ["too weak", "It works, but something stronger works against it", true],
    blind: ["no effect", "The reading does not follow it", true],
    backwards: ["backwards", "It moves the reading the wrong way", true],
    stuck: ["stuck on", "Its effect shows while it is switched off", true],
}
/** What a person can lift, having seen to the cause. */
const RELEASABLE = ["blind", "guard", "resets", "down"]

function createLane(first: OutputView, act: Act, timeWindow: TimeWindow): Row<OutputView, Scene> {
    const { name } = first
    let output: OutputView
    let nowMs: number
    const state = element("span.level")
    const watched = element("span.tag")
    const reason = element("span")
    const override = choice(`Override ${name}`, OVERRIDES, value =>
        act({ step: "override", name, ...(value === "hour" ? { value: "on", forMs: HOUR_MS } : { value }) }),
    )
    const health = healthList(first, FAULTS, "crossed", act)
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
    const heading = element("div.row", {}, element("h3", { title: name }, name), health.node)
    const label = element("div.label", {}, heading, element("div.row", {}, state, release, override))
    return {
        node: element("div.lane.output", {}, label, holder, element("p.reason.hint", {}, watched, " ", reason)),
        destroy: plot.destroy,
        update(latest, scene) {
            output = latest
            nowMs = scene.nowMs
            const { blockedBy = "", overrideEndsMs = 0 } = output
            setText(state, (output.level === 0 && BLOCKS[blockedBy]?.[0]) || level(output.level))
            setText(reason, scene.isOut ? "" : reasonOf(output, nowMs))
            const [word = "", about = "", isTrouble = false] = WATCHED[output.watched ?? ""] ?? []
            setText(watched, word)
            watched.title = about
            watched.hidden = !word
            watched.classList.toggle("warning", isTrouble)
            state.classList.toggle("on", output.level > 0)
            showValue(
                override,
                output.override === "on" && overrideEndsMs > nowMs ? "hour" : (output.override ?? "auto"),
            )
            override.classList.toggle("held", (output.override ?? "auto") !== "auto")
            release.hidden = !RELEASABLE.includes(blockedBy)
            health.update(output)
            plot.update(undefined, [-0.9, 1.9], scene)
        },
    }
}

export function outputLanes(act: Act, timeWindow: TimeWindow): List<OutputView, Scene> {
    return keyedList(
        byId("outputs"),
        ({ name, partners }) => JSON.stringify([name, partners]),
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
