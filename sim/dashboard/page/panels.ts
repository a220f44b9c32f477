// Alerts and totals.
import type { Summary } from "../../session/summary"
import { byId, element, keyedList, type Row, setText } from "./dom"
import { amount, number } from "./format"
import type { Show, View } from "./types"

type Figure = [label: string, text: string, isBad?: boolean]

function createFigure([label]: Figure): Row<Figure> {
    const value = element("dd")
    return {
        node: element("div", {}, element("dt", {}, label), value),
        update([, text, isBad = false]) {
            setText(value, text)
            value.classList.toggle("failure", isBad)
        },
    }
}

function figuresOf({ comfortPercent, energyKwh, waterLitres, restarts, boots, panics, checks }: Summary): Figure[] {
    const judged = checks.passed + checks.failed + checks.skipped
    const figures: (Figure | false)[] = [
        comfortPercent !== undefined && ["in comfort", amount(comfortPercent, "%")],
        energyKwh > 0 && ["energy", amount(energyKwh, "kWh")],
        waterLitres !== undefined && ["water", amount(waterLitres, "L")],
        ["restarts", number(restarts)],
        ["boots", number(boots)],
        panics > 0 && ["panics", number(panics), true],
        judged > 0 && ["checks passed", `${checks.passed} of ${judged}`, checks.failed > 0],
    ]
    return figures.filter(figure => figure !== false)
}

export function panels(): Show {
    const showFigures = keyedList(byId("figures"), ([label]) => label, createFigure)
    const showAlerts = keyedList(byId("alerts"), JSON.stringify, ({ name, text }: View["alerts"][number]) => ({
        node: element("li", {}, element("strong", {}, name), ": ", text),
    }))
    return ({ alerts, summary }) => {
        byId("alerts-card").hidden = alerts.length === 0
        byId("totals").hidden = !summary
        showAlerts(alerts)
        showFigures(summary ? figuresOf(summary) : [])
    }
}
