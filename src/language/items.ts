// The keys of arrays, strings and objects as JavaScript has them. The runtime cuts 1.5 down to 1, finds nothing under
// "1", keeps a `length` that is assigned as a field beside the real one, and lists no keys for an array.

type Holder = Record<string | number, unknown>

/**
 * What was put into arrays under keys such as -1 or 1.5. The runtime would take it as a field, free that at the next
 * collection, and then abort. Only so many arrays are remembered, as being here keeps them on the heap.
 */
let strays: { items: unknown; fields: Holder }[]
const MOST_STRAYS = 8

function strayFields(items: unknown): Holder | undefined {
    if (strays) for (const stray of strays) if (stray.items === items) return stray.fields
    return undefined
}

function addStrayFields(items: unknown): Holder {
    strays = [{ items, fields: {} }, ...(strays ?? []).slice(0, MOST_STRAYS - 1)]
    return strays[0].fields
}

export function isArray(value: unknown): boolean {
    return Array.isArray(value)
}

function hasItems(value: unknown): boolean {
    return Array.isArray(value) || typeof value === "string"
}

function isIndex(key: number): boolean {
    return (key | 0) === key && key >= 0
}

function isIndexText(key: string): boolean {
    return isIndex(+key) && "" + +key === key
}

/** A number if it is an index, as the runtime needs it, and else a field's name. */
export function keyIn(holder: unknown, key: string | number): string | number {
    if (typeof key === "number") return isIndex(key) ? key : "" + key
    return hasItems(holder) && isIndexText(key) ? +key : key
}

export function itemAt(holder: Holder, key: number): unknown {
    return isIndex(key) ? holder[key] : (strayFields(holder) ?? holder)["" + key]
}

/** For a key that may be text. */
export function itemByName(items: Holder, given: string): unknown {
    const key = keyIn(items, given)
    const stray = strayFields(items)?.[key]
    return stray === undefined ? items[key] : stray
}

/** `insert` clears the new places, which else show what was there before the array last shrank. */
function resize(items: unknown[], length: number): void {
    if (!isIndex(length)) throw new RangeError("Invalid array length")
    items.insert(Math.min(length, items.length), length - items.length)
}

export function setItem(holder: Holder, given: string | number, value: unknown): void {
    const key = keyIn(holder, given)
    let target = holder
    if (Array.isArray(holder)) {
        if (key === "length") return resize(holder, +value)
        if (typeof key !== "number") target = strayFields(holder) ?? addStrayFields(holder)
        else if (key > holder.length) resize(holder, key)
    }
    target[key] = value
}

/** An array has no holes here, so a deleted item is undefined. */
export function deleteItem(holder: Holder, given: string | number): void {
    const key = keyIn(holder, given)
    if (!Array.isArray(holder)) delete holder[key]
    else if (typeof key !== "number") delete (strayFields(holder) ?? {})[key]
    else if (key < holder.length) holder[key] = undefined
}

/** What `...` gives. The runtime spreads only arrays. */
export function itemsOf(source: unknown[]): unknown[] {
    if (Array.isArray(source)) return source
    const { length } = source as string
    if (length === undefined) throw new TypeError("value is not iterable")
    const items: unknown[] = []
    for (let index = 0; index < length; index++) items.push(source[index])
    return items
}

/** Indices come first, in rising order. Gives the same array if it has none. */
function inOrder(keys: string[]): string[] {
    if (!keys.some(isIndexText)) return keys
    return [...keys.filter(isIndexText).sort((left, right) => +left - +right), ...keys.filter(key => !isIndexText(key))]
}

export function keysOf(holder: unknown[]): string[] {
    const names = Object.keys(strayFields(holder) ?? holder) ?? []
    return hasItems(holder) ? [...itemsOf(holder).map((_, index) => "" + index), ...names] : inOrder(names)
}

export function valuesOf(holder: unknown[]): unknown[] {
    const values = Object.values(strayFields(holder) ?? holder) ?? []
    if (hasItems(holder)) return [...itemsOf(holder), ...values]
    const names = Object.keys(holder) ?? []
    const keys = inOrder(names)
    return keys === names ? values : keys.map(key => (holder as unknown as Holder)[key])
}

/** For `for … in`, which passes over nothing. */
export function keysIfAny(holder: unknown[]): string[] {
    return keysOf(holder ?? [])
}

/** For `{ ...source }`. */
export function fieldsOf(source: unknown[]): unknown {
    if (!hasItems(source)) return source
    const fields: Holder = {}
    itemsOf(source).forEach((item, index) => (fields[index] = item))
    return fields
}

/** The runtime's takes one source. */
export function assign(target: Holder, ...sources: unknown[][]): Holder {
    for (const source of sources) {
        if (Array.isArray(target))
            for (const key of keysIfAny(source)) setItem(target, key, (fieldsOf(source) as Holder)[key])
        else Object.assign(target, fieldsOf(source))
    }
    return target
}
