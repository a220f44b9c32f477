// Turns what a schema finds into one sentence at the right line.
import type { z } from "zod"
import { suggest } from "../../support/input-error"
import type { Path, Source } from "./source"

type Issue = z.core.$ZodIssue

const TYPE_NAMES: Record<string, string> = {
    object: "keys and their values",
    record: "keys and their values",
    array: "a list",
    string: "text",
    number: "a number",
    int: "a whole number",
    boolean: "true or false",
}

/** The value at `path` in the source, as the schema reads it. Throws an InputError with file, line and cause. */
export function validate<T extends z.ZodType>(
    source: Source,
    schema: T,
    path: Path = [],
    whole = "a scenario",
): z.output<T> {
    const result = schema.safeParse(valueAt(source.data, path), { error: defaultMessage })
    if (result.success) return result.data

    // A misspelt key also shows as a missing one, and the misspelling is the cause.
    const issues = result.error.issues.map(issue => innermost(issue, path))
    const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0]
    if (issue.code === "unrecognized_keys") throw source.error([...issue.path, issue.keys[0]], issue.message)

    const value = valueAt(source.data, issue.path)
    const key = issue.path.findLast(part => typeof part === "string")
    const subject = key === undefined ? whole : `${key === issue.path.at(-1) ? "" : "an item of "}"${key}"`
    if (!["invalid_type", "invalid_union", "invalid_value"].includes(issue.code)) {
        const joint = /^(must|is|needs) /.test(issue.message) ? " " : ": "
        throw source.error(issue.path, `${subject}${joint}${issue.message}`)
    }
    if (value === undefined) throw source.error(issue.path, `${subject} is missing; it must be ${issue.message}`)
    throw source.error(issue.path, `${subject} must be ${issue.message}, not ${shown(value)}${hint(issue, value)}`)
}

export function valueAt(data: unknown, path: Path): unknown {
    return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], data)
}

function defaultMessage(issue: z.core.$ZodRawIssue): string | undefined {
    switch (issue.code) {
        case "unrecognized_keys": {
            const known = Object.keys((issue.inst as z.ZodObject).shape).filter(key => key !== "$schema")
            return unknownKey(issue.keys[0], known)
        }
        case "invalid_type":
            return TYPE_NAMES[issue.expected] ?? issue.expected
        case "invalid_value":
            return `one of ${issue.values.join(", ")}`
        case "invalid_union":
            return "of another type"
        case "too_small":
            return issue.origin === "string" ? "is empty" : `must be at least ${issue.minimum}`
        case "too_big":
            return `must be at most ${issue.maximum}`
    }
}

function unknownKey(key: string, known: string[]): string {
    return `no key "${key}"; ${key.includes(":") ? "put a space after the colon" : suggest(key, known)}`
}

/** Of a union's branches, the one that took the value for its own type says most. */
function innermost(issue: Issue, parent: Path): Issue {
    const path = [...parent, ...issue.path]
    if (issue.code !== "invalid_union") return { ...issue, path }
    const isTelling = (inner: Issue): boolean =>
        inner.path.length > path.length || !["invalid_type", "invalid_value", "invalid_union"].includes(inner.code)
    const telling = issue.errors
        .flat()
        .map(inner => innermost(inner, path))
        .filter(isTelling)
    return telling.find(({ code }) => code === "unrecognized_keys") ?? telling[0] ?? { ...issue, path }
}

function shown(value: unknown): string {
    if (value === null) return "nothing"
    const text = typeof value === "number" ? String(value) : JSON.stringify(value)
    return text.length > 40 ? `${text.slice(0, 40)}…` : text
}

function allowedWords(issue: Issue): string[] {
    if (issue.code === "invalid_union") return issue.errors.flat().flatMap(allowedWords)
    return issue.code === "invalid_value" ? issue.values.filter(value => typeof value === "string") : []
}

function hint(issue: Issue, value: unknown): string {
    const suggestion = typeof value === "string" ? suggest(value, allowedWords(issue)) : ""
    return suggestion.startsWith("did you mean") ? `; ${suggestion}` : ""
}
