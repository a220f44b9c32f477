// The firmware's settings and buttons.
import { MINUTE_MS } from "../../../support/duration"
import type { SettingState } from "../../session/firmware-view"
import { byId, element, keyedList, onPress, type Row, setText } from "./dom"
import { choice, numberField, showValue } from "./fields"
import { amount, span } from "./format"
import type { Act, SensorView, Show } from "./types"

function wordsOf(value: SettingState["value"]): string {
    return value === true ? "on" : value === false ? "off" : String(value)
}

function createControl({ name, value, range, choices }: SettingState, act: Act): Row<SettingState["value"]> {
    if (range) {
        const { node, show } = numberField(`Set ${name}`, value => act({ step: "setting", name, value }))
        node.title = `From ${range[0]} to ${range[1]}`
        return { node, update: value => show(Number(value)) }
    }
    const values = typeof value === "boolean" ? [true, false] : (choices ?? [])
    const node = choice(`Set ${name}`, Object.fromEntries(values.map(wordsOf).entries()), place =>
        act({ step: "setting", name, value: values[Number(place)] }),
    )
    node.classList.remove("quiet")
    return { node, update: value => showValue(node, String(values.indexOf(value))) }
}

/** A cover, a countdown and a programme are each a setting, with figures under its name, such as "door position". */
function progressOf(name: string, sensors: SensorView[]): string {
    const figure = (what: string): SensorView | undefined => sensors.find(each => each.name === `${name} ${what}`)
    const [position, step, left] = ["position", "step", "time left"].map(figure)
    const parts = [
        position && (position.reading === undefined ? "position unknown" : `${amount(position.reading, "%")} open`),
        step?.reading && `step ${amount(step.reading, step.unit)}`,
        left?.reading && `${span(left.reading * MINUTE_MS)} left`,
    ]
    return parts.filter(Boolean).join(", ")
}

/** A position is worth a plot as well; these would only push the outputs out of sight. */
export function isToldBesideSetting({ name }: SensorView, settings: SettingState[]): boolean {
    return settings.some(setting => [`${setting.name} step`, `${setting.name} time left`].includes(name))
}

function createSetting(first: SettingState, act: Act): Row<SettingState, SensorView[]> {
    const control = createControl(first, act)
    const progress = element("span.hint.progress")
    const text = element("span.watch-only")
    const unit = element("span.hint", {}, first.unit)
    return {
        node: element("li.row", {}, element("span.name", {}, first.name), progress, control.node, text, unit),
        update({ name, value }, sensors) {
            setText(progress, progressOf(name, sensors))
            control.update?.(value)
            setText(text, wordsOf(value))
        },
    }
}

function createButton(name: string, act: Act): Row<string> {
    const presses = (["short", "long"] as const).map(value => {
        const words = value === "short" ? "Press" : "Hold"
        const button = element("button.chip", { "aria-label": `${words} ${name}` }, words)
        onPress(button, () => act({ step: "press", name, value }))
        return button
    })
    return { node: element("li.row", {}, element("span.name", {}, name), ...presses) }
}

export function settingsPanel(act: Act): Show {
    const shapeOf = ({ name, unit, range, choices }: SettingState): string =>
        JSON.stringify([name, unit, range, choices])
    const showSettings = keyedList(byId("settings"), shapeOf, (setting: SettingState) => createSetting(setting, act))
    const showButtons = keyedList(byId("buttons"), String, (name: string) => createButton(name, act))
    return ({ settings, sensors, controls }) => {
        const buttons = controls?.buttons ?? []
        byId("settings-card").hidden = settings.length + buttons.length === 0
        showSettings(settings, sensors)
        showButtons(buttons)
    }
}
