// All text reaches the page through these, as text nodes and attribute values. Nothing is ever parsed as HTML.

export const byId = id => document.getElementById(id)

/** `element("span.value", { title }, "text")` */
export function element(selector, attributes = {}, ...children) {
    const [tag, ...classes] = selector.split(".")
    const node = document.createElement(tag)
    node.classList.add(...classes)
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value)
    node.append(...children)
    return node
}

/** Leaves an unchanged node alone, which keeps a selection, and keeps a screen reader quiet. */
export function setText(node, text) {
    if (node.textContent !== text) node.textContent = text
}

/** Unlike `disabled`, this keeps the keyboard's focus where it is. */
export function setEnabled(node, isEnabled) {
    node.setAttribute("aria-disabled", !isEnabled)
}

export function onPress(node, act) {
    node.addEventListener("click", () => node.getAttribute("aria-disabled") !== "true" && act())
}

/**
 * Gives a function that shows a list of items in `parent`. `create(item)` gives `{ node, update?, destroy? }`, and an
 * item keeps its node for as long as its key lasts, so that a control is never replaced under a person's hand.
 */
export function keyedList(parent, keyOf, create) {
    let rows = new Map()
    return (items, ...context) => {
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
            row.update?.(keys.get(key), ...context)
        }
    }
}

/** A row of buttons of which one is pressed. Gives the function that marks it. */
export function segments(group, onChoose) {
    for (const button of group.children) onPress(button, () => onChoose(button.value))
    return value => {
        for (const button of group.children) button.setAttribute("aria-pressed", button.value === String(value))
    }
}

export function choice(label, options, onChoose) {
    const items = Object.entries(options).map(([value, text]) => element("option", { value }, text))
    const select = element("select.quiet.simulator-only", { "aria-label": label }, ...items)
    select.addEventListener("change", () => onChoose(select.value))
    return select
}

/** Writing even an equal value would move the highlight of an open list. */
export function showChoice(select, value) {
    if (select.dataset.shown !== value) select.value = select.dataset.shown = value
}
