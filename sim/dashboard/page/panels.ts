// Needs, modulators, alerts and totals.
import { byId, element, keyedList, setText } from "./dom.js"
import { amount, band, number } from "./format.js"

const MODULATORS = {
    arousal: { min: 0, about: "How often it reads its sensors and decides" },
    pleasure: { min: -1, about: "How well things have gone of late" },
    competence: { min: 0, about: "How far it trusts its actions to work" },
    threshold: { min: 0, about: "How much stronger a motive must be to take over" },
}

/** The bar grows from zero, to either side. */
function createMeter(label, min) {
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

function createNeed({ name }) {
    const meter = createMeter(`Urge of ${name}`, 0)
    const state = element("span.state")
    const comfort = element("span.hint")
    const node = element("li", {}, element("span.name", {}, name, " ", comfort), state, meter.node)
    return {
        node,
        update({ value, unit, low, high, urge }) {
            setText(state, amount(value, unit))
            setText(comfort, band(low, high))
            node.title = `${name}: comfortable ${band(low, high)} ${unit}, urge ${urge.toFixed(2)}`
            node.classList.toggle("unmet", value < low || value > high)
            meter.update(urge)
        },
    }
}

function createModulator([name]) {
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

function createFigure([label]) {
    const value = element("dd")
    return {
        node: element("div", {}, element("dt", {}, label), value),
        update([, text, isBad = false]) {
            setText(value, text)
            value.classList.toggle("failure", isBad)
        },
    }
}

function figuresOf({ comfortPercent, energyKwh, waterLitres, restarts, boots, panics, checks }) {
    const judged = checks.passed + checks.failed + checks.skipped
    return [
        comfortPercent !== undefined && ["in comfort", amount(comfortPercent, "%")],
        ["energy", amount(energyKwh, "kWh")],
        waterLitres !== undefined && ["water", amount(waterLitres, "L")],
        ["restarts", number(restarts)],
        ["boots", number(boots)],
        panics > 0 && ["panics", number(panics), true],
        judged > 0 && ["checks passed", `${checks.passed} of ${judged}`, checks.failed > 0],
    ].filter(Boolean)
}

export function panels() {
    const first = ([key]) => key
    const showNeeds = keyedList(byId("needs"), need => need.name, createNeed)
    const showModulators = keyedList(byId("modulators"), first, createModulator)
    const showFigures = keyedList(byId("figures"), first, createFigure)
    const showAlerts = keyedList(byId("alerts"), JSON.stringify, ({ name, text }) => ({
        node: element("li", {}, element("strong", {}, name), ": ", text),
    }))
    return ({ needs, mood, alerts, summary, isOut }) => {
        byId("mind").classList.toggle("asleep", isOut)
        byId("mind").hidden = needs.length === 0 && !mood
        byId("alerts-card").hidden = alerts.length === 0
        byId("totals").hidden = !summary
        showNeeds(needs)
        showModulators(Object.entries(mood ?? {}))
        showAlerts(alerts)
        showFigures(summary ? figuresOf(summary) : [])
    }
}
