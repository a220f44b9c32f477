// A lane for each output, and the switches that break parts of the world.
import { byId, choice, element, keyedList, onPress, setText, showChoice } from "./dom.js"
import { level } from "./format.js"
import { paintLevels, valueAt } from "./paint.js"
import { createPlot } from "./plot.js"

const OVERRIDES = { auto: "auto", on: "held on", off: "held off" }
const BLOCKS = {
    override: ["held", "A person holds it off"],
    sensor: ["blind", "A sensor that it requires has no reading"],
    interlock: ["locked", "An output that excludes it is on"],
    rest: ["resting", "It has not been off for long enough"],
    budget: ["spent", "It has used up its daily budget"],
    down: ["down", "Its actor is not running"],
}

function createLane({ name }, act, timeWindow) {
    let points
    let nowMs
    const state = element("span.level")
    const override = choice(`Override ${name}`, OVERRIDES, value => act({ step: "override", name, value }))
    const holder = element("div.plot", { role: "img", "aria-label": `Plot of when ${name} was on` })
    const plot = createPlot(holder, {
        kind: "levels",
        timeWindow,
        describe: timeMs => level(valueAt(points, timeMs) ?? 0),
        paint: plot => paintLevels(plot, points, nowMs),
    })
    const label = element("div.label.row", {}, element("h3", { title: name }, name), state, override)
    return {
        node: element("div.lane.output", {}, label, holder),
        destroy: plot.destroy,
        update(output, scene) {
            points = output.points
            nowMs = scene.nowMs
            const [word, why] = (output.level === 0 && BLOCKS[output.blockedBy]) || [level(output.level), ""]
            setText(state, word)
            state.title = why && `Off. ${why}.`
            state.classList.toggle("on", output.level > 0)
            showChoice(override, output.override ?? "auto")
            override.classList.toggle("held", (output.override ?? "auto") !== "auto")
            plot.update(undefined, [-0.45, 1.45], scene)
        },
    }
}

export function outputLanes(act, timeWindow) {
    return keyedList(
        byId("outputs"),
        output => output.name,
        output => createLane(output, act, timeWindow),
    )
}

export function worldSwitches(act) {
    const show = keyedList(byId("breakable"), String, name => {
        const node = element("button.chip", { "aria-label": `Break ${name}` }, name)
        onPress(node, () => act({ step: node.getAttribute("aria-pressed") === "true" ? "repair" : "break", name }))
        return { node, update: (_, broken) => node.setAttribute("aria-pressed", broken.includes(name)) }
    })
    return ({ controls, broken }) => {
        byId("world").hidden = !controls?.breakable.length
        show(controls?.breakable ?? [], broken)
    }
}
