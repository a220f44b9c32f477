// The small values of a scenario, in the forms that people write. Each `error` says what the value must be.
import { DateTime } from "luxon"
import { z } from "zod"
import { formatDuration, LONGEST_DURATION_MS, parseDuration } from "../../support/duration"
import type { ClockFault } from "../session/action"
import type { StartDate } from "../session/clock"

/** Also takes a number in quotes, as a template or a spreadsheet writes it. */
export function quotable(number: z.ZodNumber): z.ZodType<number, number> {
    const unquoted = (value: number): number =>
        /^\s*[-+]?\d+(\.\d+)?\s*$/.test(typeof value === "string" ? value : "") ? Number(value) : value
    return z.preprocess(unquoted, number)
}

export const finite = quotable(z.number({ error: "a number" }))

export function oneOf<const T extends readonly z.ZodType[]>(options: T, wanted: string): z.ZodUnion<T> {
    return z.union(options, { error: wanted })
}

/** YAML reads `name: 2024` as a number. */
export function text(wanted: string): z.ZodType<string, string | number> {
    return oneOf([z.string().trim().min(1, "is empty"), z.number().transform(String)], wanted)
}

/** One of some words, in any letter case. */
export function word<const T extends readonly [string, ...string[]]>(words: T): z.ZodType<T[number], T[number]> {
    const lowered = (value: T[number]): string => (typeof value === "string" ? value.trim().toLowerCase() : value)
    return z.preprocess(lowered, z.enum(words))
}

/** One item, or a list of them. */
export function list<Input>(item: z.ZodType<string, Input>): z.ZodType<string[], Input | Input[]> {
    return oneOf([item.transform(only => [only]), z.array(item).min(1, "is empty")], "a name, or a list of names")
}

export const onOff = oneOf(
    [word(["on", "off"]), z.literal([true, false, 1, 0]).transform(isOn => (isOn ? "on" : "off"))],
    "on or off",
)

const DURATION = "a duration such as 500ms, 30s, 10m, 2h, 7d or 1h30m"

/** In milliseconds. */
export const duration = oneOf([z.string(), z.literal(0)], DURATION).transform((value, context) => {
    const durationMs = parseDuration(String(value))
    if (durationMs !== undefined && durationMs <= LONGEST_DURATION_MS) return durationMs
    const wanted = durationMs === undefined ? DURATION : `at most ${formatDuration(LONGEST_DURATION_MS)}`
    context.addIssue({
        code: "custom",
        message: `must be ${wanted}, not ${JSON.stringify(String(value).slice(0, 40))}`,
    })
    return z.NEVER
})

export const positiveDuration = duration.refine(durationMs => durationMs > 0, "must be longer than 0s")

const DATE = "a date from 2024 to 2099, such as 2026-03-28 22:00"

export const date = z.string({ error: DATE }).transform((value, context): StartDate => {
    const written = value
        .trim()
        .replace(/(?<=^[\d-]+) +/, "T")
        .replaceAll(" ", "")
    const time = DateTime.fromISO(written, { zone: "utc" })
    if (/^\d{4}-/.test(written) && time.year >= 2024 && time.year < 2100) {
        return { seconds: time.toSeconds(), isWallTime: !/T.*[Z+-]/i.test(written) }
    }
    context.addIssue({ code: "custom", message: `must be ${DATE}, not ${JSON.stringify(value.slice(0, 40))}` })
    return z.NEVER
})

const CLOCK_FAULT = "lost, right, or how far it is off, such as +2h or -1d"

export const clockFault = z
    .string({ error: CLOCK_FAULT })
    .refine(
        value =>
            ["lost", "right"].includes(value) || (/^[+-]/.test(value) && parseDuration(value.slice(1)) !== undefined),
        `must be ${CLOCK_FAULT}`,
    )
    .transform(value => value as ClockFault)
