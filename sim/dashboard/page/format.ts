import { DAY_MS, MINUTE_MS } from "../../../support/duration"

const numberFormats = [0, 1, 2, 3].map(
    digits => new Intl.NumberFormat("en", { maximumFractionDigits: digits, signDisplay: "negative" }),
)
const tiny = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 })
export const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 }).format

/** About three digits, and all that are before the point. */
export function number(value: number): string {
    const size = Math.abs(value)
    if (size > 0 && size < 0.1) return tiny.format(value)
    return numberFormats[size >= 1000 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : 3].format(value)
}

export function amount(value: number | null | undefined, unit: string): string {
    return typeof value === "number" ? `${number(value)} ${unit}`.trim() : "no reading"
}

export function level(value: number): string {
    return value === 0 ? "off" : value === 1 ? "on" : `${Math.round(100 * value)} %`
}

export function count(how: number, what: string): string {
    return `${how.toLocaleString("en")} ${what}${how === 1 ? "" : "s"}`
}

/** `01:30:00`, `2d 01:30:00` */
export function clock(timeMs: number): string {
    const days = Math.floor(timeMs / DAY_MS)
    return `${days > 0 ? `${days}d ` : ""}${new Date(timeMs % DAY_MS).toISOString().slice(11, 19)}`
}

/** `45 s`, `12 min`, `1 h 30 min` */
export function span(lengthMs: number): string {
    if (lengthMs < MINUTE_MS) return `${Math.ceil(lengthMs / 1000)} s`
    const minutes = Math.round(lengthMs / MINUTE_MS)
    const parts = [minutes >= 60 && `${Math.floor(minutes / 60)} h`, minutes % 60 > 0 && `${minutes % 60} min`]
    return parts.filter(Boolean).join(" ")
}

/** A tick of the time axis, with no more detail than the ticks' distance needs. */
export function tick(timeMs: number, everyMs: number): string {
    if (timeMs % DAY_MS === 0 && (timeMs > 0 || everyMs >= DAY_MS)) return `${timeMs / DAY_MS}d`
    return everyMs >= MINUTE_MS ? clock(timeMs).slice(0, -3) : clock(timeMs)
}

export function band(low: number | undefined, high: number | undefined): string {
    if (low === undefined) return high === undefined ? "" : `up to ${number(high)}`
    return high === undefined ? `from ${number(low)}` : `${number(low)} to ${number(high)}`
}
