// The runtime's `JSON.stringify` writes `undefined` into an array, which no parser takes, knows no `toJSON`, and on the
// desktop breaks each letter outside ASCII into bytes.
import { keysOf } from "./items"
import { clampTo } from "./numbers"

const MOST_INDENT = 10

function quoted(text: string): string {
    const json = JSON.stringify(text)
    if (!json.includes("\\u00")) return json
    let inner = ""
    for (const letter of text) {
        if (letter.charCodeAt(0) > 127) inner += letter
        else inner += letter === "\b" ? "\\b" : letter === "\f" ? "\\f" : JSON.stringify(letter).slice(1, -1)
    }
    return '"' + inner + '"'
}

/** `margin` is the line break and the indent of the line on which the value starts. */
function jsonOf(given: unknown, margin: string, step: string, ancestors: unknown[]): string | undefined {
    const custom = given as { toJSON?(): unknown }
    const value = typeof given === "object" && typeof custom?.toJSON === "function" ? custom.toJSON() : given
    if (value === undefined || typeof value === "function") return undefined
    if (typeof value === "string") return quoted(value)
    if (typeof value !== "object" || value === null) return JSON.stringify(value)
    if (ancestors.includes(value)) throw new TypeError("Converting circular structure to JSON")

    ancestors.push(value)
    const inner = margin + step
    const parts: string[] = []
    if (Array.isArray(value)) {
        for (const item of value) parts.push(jsonOf(item, inner, step, ancestors) ?? "null")
    } else {
        for (const key of keysOf(value as unknown[])) {
            const json = jsonOf((value as Record<string, unknown>)[key], inner, step, ancestors)
            if (json !== undefined) parts.push(quoted(key) + (step ? ": " : ":") + json)
        }
    }
    ancestors.pop()
    const body = parts.length > 0 ? inner + parts.join("," + inner) + margin : ""
    return Array.isArray(value) ? "[" + body + "]" : "{" + body + "}"
}

export function stringify(value: unknown, replacer?: unknown, space?: number | string): string | undefined {
    if (typeof replacer === "function" || Array.isArray(replacer)) throw new TypeError("JSON.stringify has no replacer")
    const step =
        typeof space === "string" ? space.slice(0, MOST_INDENT) : "          ".slice(0, clampTo(MOST_INDENT, space))
    return jsonOf(value, step ? "\n" : "", step, [])
}

/** The runtime's error has no name, and it takes the index that `map` passes for a reviver. */
export function parse(text: string, reviver?: unknown): unknown {
    if (typeof reviver === "function") throw new TypeError("JSON.parse has no reviver")
    try {
        return JSON.parse(text)
    } catch (error) {
        ;(error as Error).name = "SyntaxError"
        throw error
    }
}
