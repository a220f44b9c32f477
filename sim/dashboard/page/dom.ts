// All text reaches the page through these, as text nodes and attribute values. Nothing is ever parsed as HTML.

type Tagged<Selector extends string> = Selector extends `${infer Tag}.${string}`
    ? Tagged<Tag>
    : Selector extends keyof HTMLElementTagNameMap
      ? HTMLElementTagNameMap[Selector]
      : HTMLElement

type Attributes = Record<string, string | number | boolean>

/** One item of a `keyedList`. */
export interface Row<Item, Context = void> {
    node: HTMLElement
    update?(item: Item, context: Context): void
    destroy?(): void
}

export type List<Item, Context = void> = (items: readonly Item[], context: Context) => void

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
    return document.getElementById(id) as Kind
}

export function setAttributes(node: Element, attributes: Attributes): void {
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value))
}

/** `element("span.value", { title }, "text")` */
export function element<Selector extends string>(
    selector: Selector,
    attributes: Attributes = {},
    ...children: (Node | string)[]
): Tagged<Selector> {
    const [tag, ...classes] = selector.split(".")
    const node = document.createElement(tag)
    node.classList.add(...classes)
    setAttributes(node, attributes)
    node.append(...children)
    return node as Tagged<Selector>
}

/** Leaves an unchanged node alone, which keeps a selection, and keeps a screen reader quiet. */
export function setText(node: Node, text: string): void {
    if (node.textContent !== text) node.textContent = text
}

/** Unlike `disabled`, this keeps the keyboard's focus where it is. */
export function setEnabled(node: Element, isEnabled: boolean): void {
    setAttributes(node, { "aria-disabled": !isEnabled })
}

export function onPress(node: Element, act: () => void): void {
    node.addEventListener("click", () => node.getAttribute("aria-disabled") !== "true" && act())
}

/**
 * Gives a function that shows a list of items in `parent`. An item keeps its node for as long as its key lasts, so
 * that a control is never replaced under a person's hand.
 */
export function keyedList<Item, Context = void>(
    parent: HTMLElement,
    keyOf: (item: NoInfer<Item>) => string,
    create: (item: Item) => Row<Item, Context>,
): List<Item, Context> {
    let rows = new Map<string, Row<Item, Context>>()
    return (items, context) => {
        const keys = new Map(items.map(item => [keyOf(item), item]))
        for (const [key, row] of rows) {
            if (keys.has(key)) continue
            row.destroy?.()
            row.node.remove()
        }
        rows = new Map([...keys].map(([key, item]) => [key, rows.get(key) ?? create(item)]))
        let next = parent.firstChild
        for (const [key, row] of rows) {
            if (row.node === next) next = next.nextSibling
            else parent.insertBefore(row.node, next)
            row.update?.(keys.get(key)!, context)
        }
    }
}

/** A row of buttons of which one is pressed. Gives the function that marks it. */
export function segments(group: HTMLElement, onChoose: (value: string) => void): (value: string | number) => void {
    const buttons = group.querySelectorAll("button")
    for (const button of buttons) onPress(button, () => onChoose(button.value))
    return value => {
        for (const button of buttons) setAttributes(button, { "aria-pressed": button.value === String(value) })
    }
}

/** `options` gives the words for each value. */
export function choice<Value extends string>(
    label: string,
    options: Record<Value, string>,
    onChoose: (value: Value) => void,
): HTMLSelectElement {
    const items = Object.entries<string>(options).map(([value, text]) => element("option", { value }, text))
    const select = element("select.quiet.simulator-only", { "aria-label": label }, ...items)
    select.addEventListener("change", () => onChoose(select.value as Value))
    return select
}

/** Writing even an equal value would move the highlight of an open list, or undo what is being typed. */
export function showValue(control: HTMLSelectElement | HTMLInputElement, value: string): void {
    if (control.dataset.shown !== value) control.value = control.dataset.shown = value
}

export interface NumberField {
    node: HTMLInputElement
    show(value: number | undefined): void
}

/** It reports a number at Enter, or when it is left. */
export function numberField(label: string, onEnter: (value: number) => void): NumberField {
    const node = element("input.simulator-only", { type: "number", step: "any", "aria-label": label })
    node.addEventListener("change", () => Number.isFinite(node.valueAsNumber) && onEnter(node.valueAsNumber))
    return { node, show: value => showValue(node, String(value ?? "")) }
}
