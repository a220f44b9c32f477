// The firmware's settings and buttons.
import type { SettingState } from "../../session/firmware-view"
import { byId, element, keyedList, onPress, type Row, setText } from "./dom"
import { choice, numberField, showValue } from "./fields"
import type { Act, Show } from "./types"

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

function createSetting(first: SettingState, act: Act): Row<SettingState> {
    const control = createControl(first, act)
    const text = element("span.watch-only")
    const unit = element("span.hint", {}, first.unit)
    return {
        node: element("li.row", {}, element("span.name", {}, first.name), control.node, text, unit),
        update({ value }) {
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
    return ({ settings, controls }) => {
        const buttons = controls?.buttons ?? []
        byId("settings-card").hidden = settings.length + buttons.length === 0
        showSettings(settings)
        showButtons(buttons)
    }
}
