// Lists and number fields. Each shows what the run has, and reports only what a person means.
import { element } from "./dom"
import { complain } from "./toast"

type Control = HTMLSelectElement | HTMLInputElement
/** It settles when the run has taken the value, or refused it. */
type OnEnter<Value> = (value: Value) => Promise<unknown>

/** Writing even an equal value would move the highlight of an open list, or undo what is being typed. */
export function showValue(control: Control, value: string): void {
    if (control.dataset.shown !== value) control.value = control.dataset.shown = value
}

function putBack(control: Control): void {
    control.value = control.dataset.shown ?? ""
}

/** The run may refuse or round what was entered, so the next view overwrites it. */
function forget(control: Control): void {
    delete control.dataset.shown
}

/** `options` gives the words for each value. */
export function choice<Value extends string>(
    label: string,
    options: Record<Value, string>,
    onChoose: OnEnter<Value>,
): HTMLSelectElement {
    const items = Object.entries<string>(options).map(([value, text]) => element("option", { value }, text))
    const select = element("select.quiet.simulator-only", { "aria-label": label }, ...items)
    const choose = (): unknown => onChoose(select.value as Value).finally(() => forget(select))
    // A closed list changes at each arrow key. Those changes wait for Enter, or until it is left.
    let isKeyDown = false
    let isBrowsed = false
    const settle = (): void => {
        if (isBrowsed && select.value !== select.dataset.shown) choose()
        isBrowsed = false
    }
    const noteKey = (event: KeyboardEvent): void => {
        isKeyDown = !["Enter", "Escape"].includes(event.key)
        setTimeout(() => (isKeyDown = false))
        if (isKeyDown || !isBrowsed) return
        event.preventDefault()
        if (event.key === "Escape") putBack(select)
        settle()
    }
    select.addEventListener("keydown", noteKey)
    select.addEventListener("keypress", noteKey)
    select.addEventListener("change", () => (isBrowsed = isKeyDown) || choose())
    select.addEventListener("blur", settle)
    return select
}

/** Takes a decimal comma as well as a point. Gives what is wrong with any other text. */
function numberIn(typed: string): number | string {
    const text = typed.trim().replace("−", "-")
    if (text === "") return "it needs a number"
    if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)$/.test(text)) return `"${text}" is not a number`
    const [whole, decimal] = [text.replace(",", ""), text.replace(",", ".")]
    return /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)
        ? `"${text}" is unclear; write ${whole} or ${decimal}`
        : Number(decimal)
}

export interface NumberField {
    node: HTMLInputElement
    show(value: number | undefined): void
}

/** It reports a number at Enter, or when it is left. A browser's own number field would read 2,5 as 25. */
export function numberField(label: string, onEnter: OnEnter<number>): NumberField {
    const node = element("input.number.simulator-only", { "aria-label": label, autocomplete: "off" })
    node.addEventListener("keydown", ({ key }) => key === "Escape" && putBack(node))
    node.addEventListener("change", () => {
        const value = numberIn(node.value)
        if (typeof value === "number") return void onEnter(value).finally(() => forget(node))
        complain({ message: `${label}: ${value}` })
        putBack(node)
    })
    return { node, show: value => showValue(node, String(value ?? "")) }
}
