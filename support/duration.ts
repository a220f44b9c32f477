export const SECOND_MS = 1000
export const MINUTE_MS = 60 * SECOND_MS
export const HOUR_MS = 60 * MINUTE_MS
export const DAY_MS = 24 * HOUR_MS
export const LONGEST_DURATION_MS = 3660 * DAY_MS

const UNITS: [names: string[], ms: number][] = [
    [["w", "week", "weeks"], 7 * DAY_MS],
    [["d", "day", "days"], DAY_MS],
    [["h", "hr", "hrs", "hour", "hours"], HOUR_MS],
    [["m", "min", "mins", "minute", "minutes"], MINUTE_MS],
    [["s", "sec", "secs", "second", "seconds"], SECOND_MS],
    [["ms"], 1],
]

/** Milliseconds of a text such as `500ms`, `1h30m` or `1.5 days`, largest unit first; undefined if it is not one. */
export function parseDuration(text: string): number | undefined {
    const term = /(\d{1,15}(?:\.\d{1,15})?) ?([a-z]+) ?/y
    const plain = text.trim().toLowerCase().replace(/\s+/g, " ")
    if (plain === "0") return 0
    let totalMs = 0
    let previousUnitMs = Infinity
    do {
        const match = term.exec(plain)
        const unitMs = match && UNITS.find(([names]) => names.includes(match[2]))?.[1]
        if (!unitMs || unitMs >= previousUnitMs) return undefined
        totalMs += Number(match[1]) * unitMs
        previousUnitMs = unitMs
    } while (term.lastIndex < plain.length)
    return Math.round(totalMs)
}

/** The inverse of `parseDuration`, to the millisecond: `1h30m`, `2m0.25s`. */
export function formatDuration(durationMs: number): string {
    let leftMs = Math.round(durationMs)
    if (leftMs > 0 && leftMs < SECOND_MS) return `${leftMs}ms`
    let text = ""
    for (const [[name], unitMs] of UNITS.slice(1, 4)) {
        if (leftMs >= unitMs) text += `${Math.floor(leftMs / unitMs)}${name}`
        leftMs %= unitMs
    }
    return leftMs > 0 || !text ? `${text}${leftMs / SECOND_MS}s` : text
}

/** A point in a run as on a clock: `01:30:00`, `2d 01:30:00`. */
export function formatClock(timeMs: number): string {
    const days = Math.floor(timeMs / DAY_MS)
    return `${days > 0 ? `${days}d ` : ""}${new Date(timeMs % DAY_MS).toISOString().slice(11, 19)}`
}
