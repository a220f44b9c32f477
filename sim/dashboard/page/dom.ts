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

export function onPress(node: HTMLElement, act: () => void): void {
    node.addEventListener("click", ({ detail: clickCount }) => {
        // Left in focus after a click, it would take the Space that is meant to pause.
        if (clickCount > 0) node.blur()
        if (node.getAttribute("aria-disabled") !== "true") act()
    })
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
