import { Info } from "luxon"

export const DAY_MS = 86_400_000
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const
export type DateOrder = (typeof DATE_ORDERS)[number]

/** The start of a day in epoch milliseconds, under each order; NaN under an order that gives no real date. */
export type Day = Record<DateOrder, number>

const LOCALES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "pl", "cs", "ru"]
const FILLER = /^(t|at|of|de|um|den|a|r|г|年|月|日|년|월|일|st|nd|rd|th)$/

/** Undefined for text that is not shaped like a date. */
export function parseDay(text: string): Day | undefined {
    if (/^(19|20)\d{6}T?$/i.test(text)) return fixedDay(+text.slice(0, 4), +text.slice(4, 6), +text.slice(6, 8))
    if (/[^\p{L}\d ,./'_()-]|\d,\d{1,3}(?!\d)|^-/u.test(text)) return undefined
    const numbers = text.match(/\d+/g) ?? []
    if (numbers.length < 2 || numbers.length > 3 || numbers.some(digits => digits.length === 3 || digits.length > 4))
        return undefined

    const words = (text.match(/\p{L}+/gu) ?? []).map(simplify).filter(word => !FILLER.test(word))
    if (numbers.length === 3) {
        // A row of plain numbers, such as "12 21.5", is no date.
        const marks = text.match(/(?<=\d)\D+(?=\d)/g)!.map(mark => mark.trim())
        const isDate = (marks[0] === marks[1] || /[年년]/.test(text)) && words.every(isWeekday)
        return isDate ? numericDay(numbers) : undefined
    }
    // "mar" is also Tuesday in Spanish, and a weekday comes first.
    const at = words.findLastIndex(word => monthOf(word) > 0)
    if (at < 0 || !words.every((word, index) => index === at || isWeekday(word))) return undefined
    const [first, second] = numbers as [string, string]
    const month = monthOf(words[at])
    return first.length === 4 ? fixedDay(+first, month, +second) : fixedDay(fullYear(second), month, +first)
}

function numericDay([first, second, third]: string[]): Day {
    if (first.length === 4) return fixedDay(+first, +second, +third)
    const year = third.length === 1 ? NaN : fullYear(third)
    const ymd = first.length === 2 && third.length <= 2 ? dayMs(fullYear(first), +second, +third) : NaN
    return { dmy: dayMs(year, +second, +first), mdy: dayMs(year, +first, +second), ymd }
}

export function fixedDay(year: number, month: number, day: number): Day {
    return dayAt(dayMs(year, month, day))
}

export function dayAt(epochMs: number): Day {
    return { dmy: epochMs, mdy: epochMs, ymd: epochMs }
}

export function fullYear(digits: string): number {
    return digits.length === 4 ? +digits : +digits + (+digits < 70 ? 2000 : 1900)
}

function dayMs(year: number, month: number, day: number): number {
    const epochMs = Date.UTC(year, month - 1, day)
    return year >= 1700 && year < 2200 && new Date(epochMs).getUTCMonth() === month - 1 ? epochMs : NaN
}

function simplify(word: string): string {
    return word.normalize("NFD").replace(/\p{M}/gu, "").normalize().toLowerCase()
}

const names = new Map<string, string[]>()

function namesIn(locale: string, kind: "monthsFormat" | "weekdaysFormat"): string[] {
    const key = locale + kind
    if (!names.has(key)) names.set(key, Info[kind]("long", { locale }).map(simplify))
    return names.get(key)!
}

/** From 1, or 0 for a word that is no month. Any start of three letters or more will do. */
function monthOf(word: string): number {
    if (word.length < 3) return 0
    if (word === "mrz" || word === "mrt") return 3
    for (const locale of LOCALES) {
        const month = namesIn(locale, "monthsFormat").findIndex(name => name.startsWith(word)) + 1
        if (month > 0) return month
    }
    return 0
}

function isWeekday(word: string): boolean {
    return LOCALES.some(locale => namesIn(locale, "weekdaysFormat").some(name => name.startsWith(word)))
}
