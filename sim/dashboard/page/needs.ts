// Each need with its band or target, what has been learned about it, and the modulators.
import type { NeedState } from "../../session/firmware-view"
import { byId, element, keyedList, onPress, type Row, setText } from "./dom"
import { numberField } from "./fields"
import { amount, band, number } from "./format"
import type { Act, Show, View } from "./types"

type Lesson = View["learned"][number]
type Goal = "target" | "low" | "high"
type Modulator = [name: string, value: number]

const MODULATORS: Record<string, { min: number; about: string }> = {
    arousal: { min: 0, about: "How often it reads its sensors and decides" },
    pleasure: { min: -1, about: "How well things have gone of late" },
    competence: { min: 0, about: "How far it trusts its actions to work" },
    threshold: { min: 0, about: "How much stronger a motive must be to take over" },
}

/** The bar grows from zero, to either side. */
function createMeter(label: string, min: number): { node: HTMLElement; update(value: number): void } {
    const bar = element("span")
    const node = element(
        "div.meter",
        { role: "meter", "aria-label": label, "aria-valuemin": min, "aria-valuemax": 1 },
        bar,
    )
    return {
        node,
        update(given) {
            const value = Math.max(min, Math.min(1, given))
            node.setAttribute("aria-valuenow", value.toFixed(2))
            bar.style.marginLeft = `${(100 * (Math.min(0, value) - min)) / (1 - min)}%`
            bar.style.width = `${(100 * Math.abs(value)) / (1 - min)}%`
        },
    }
}

/** What a person can move: its target, or else each bound that it has, unless that follows a programme or a schedule. */
function changeableOf(need: NeedState): Goal[] {
    const goals: Goal[] = need.target === undefined ? ["low", "high"] : ["target"]
    return goals.filter(goal => need[goal] !== undefined && !need.fixed?.includes(goal))
}

function createGoal(first: NeedState, act: Act): Row<NeedState> {
    const { name, unit } = first
    const fields = {
        target: numberField(`Target of ${name}`, value => act({ step: "target", name, value })),
        low: numberField(`Lowest for ${name}`, low => act({ step: "band", name, low })),
        high: numberField(`Highest for ${name}`, high => act({ step: "band", name, high })),
    }
    const goals = changeableOf(first)
    const before = { target: "hold at", low: "from", high: goals.includes("low") ? "to" : "up to" }
    const words = goals.flatMap(goal => [before[goal], fields[goal].node])
    return {
        node: element("form.goal.row.hint", { hidden: "" }, ...words, unit),
        update(need) {
            for (const goal of goals) fields[goal].show(need[goal])
        },
    }
}

function createNeed(first: NeedState, act: Act): Row<NeedState, Lesson[]> {
    const { name } = first
    const meter = createMeter(`Urge of ${name}`, 0)
    const state = element("span.state")
    const comfort = element("span.hint")
    const goal = createGoal(first, act)
    goal.node.addEventListener("submit", event => event.preventDefault())
    const change = element("button.quiet.change.simulator-only", { "aria-label": `Change ${name}` }, "change")
    change.hidden = changeableOf(first).length === 0
    onPress(change, () => (goal.node.hidden = !goal.node.hidden))
    const lessons = element("ul.lessons.hint")
    const showLessons = keyedList(lessons, JSON.stringify, ({ action, text }: Lesson) => ({
        node: element("li", {}, `${action}: ${text}`),
    }))
    const title = element("span.name", {}, name, " ", comfort)
    const node = element("li.need", {}, title, change, state, meter.node, goal.node, lessons)
    return {
        node,
        update(need, learned) {
            const { value = NaN, unit, low, high, target, urge } = need
            const wanted = target === undefined ? band(low, high) : `at ${number(target)}`
            setText(state, amount(need.value, unit))
            setText(comfort, wanted)
            node.title = `${name}: comfortable ${band(low, high)} ${unit}, urge ${urge.toFixed(2)}`
            node.classList.toggle("unmet", value < (low ?? -Infinity) || value > (high ?? Infinity))
            meter.update(urge)
            goal.update?.(need)
            showLessons(learned.filter(lesson => lesson.need === name))
        },
    }
}

function createModulator([name]: Modulator): Row<Modulator> {
    const { min, about } = MODULATORS[name]
    const meter = createMeter(name, min)
    const figure = element("span.figure")
    return {
        node: element("li", { title: about }, element("span.hint", {}, name), figure, meter.node),
        update([, value]) {
            setText(figure, value.toFixed(2).replace("-0.00", "0.00"))
            meter.update(value)
        },
    }
}

export function needsPanel(act: Act): Show {
    const shapeOf = (need: NeedState): string => JSON.stringify([need.name, changeableOf(need)])
    const showNeeds = keyedList(byId("needs"), shapeOf, (need: NeedState) => createNeed(need, act))
    const showModulators = keyedList(byId("modulators"), ([name]) => name, createModulator)
    return ({ needs, learned, mood, isOut }) => {
        byId("mind").classList.toggle("asleep", isOut)
        byId("mind").hidden = needs.length === 0 && !mood
        showNeeds(needs, learned)
        showModulators(Object.entries(mood ?? {}))
    }
}
