// From text to a number. The runtime has one way for all three, C's `strtod`, which reads "0x1f" and "inf" too.

const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"

function withoutSign(text: string): string {
    return text[0] === "-" || text[0] === "+" ? text.slice(1) : text
}

function digitAt(text: string, at: number, base: number): number {
    const digit = at < text.length ? DIGITS.indexOf(text[at].toLowerCase()) : -1
    return digit < base ? digit : -1
}

function endOfDigits(text: string, start: number, base: number): number {
    let end = start
    while (digitAt(text, end, base) >= 0) end++
    return end
}

/** How many characters at the start are a decimal number. */
function decimalLength(text: string): number {
    const start = text.length - withoutSign(text).length
    if (text.slice(start, start + 8) === "Infinity") return start + 8
    const point = endOfDigits(text, start, 10)
    const end = text[point] === "." ? endOfDigits(text, point + 1, 10) : point
    if (point === start && end <= point + 1) return 0
    if (text[end] !== "e" && text[end] !== "E") return end
    const exponent = text.length - withoutSign(text.slice(end + 1)).length
    return digitAt(text, exponent, 10) < 0 ? end : endOfDigits(text, exponent, 10)
}

export function parseDecimal(value: string): number {
    const text = ("" + value).trim()
    return typeof value === "number" ? value : parseFloat(text.slice(0, decimalLength(text)))
}

export function parseWhole(value: string, radix = 0): number {
    const text = ("" + value).trim()
    let digits = withoutSign(text)
    let base = radix || 10
    if ((radix === 0 || radix === 16) && digits.slice(0, 2).toLowerCase() === "0x") {
        digits = digits.slice(2)
        base = 16
    }
    const end = base < 2 || base > 36 ? 0 : endOfDigits(digits, 0, base)
    let whole = end > 0 ? 0 : NaN
    for (let at = 0; at < end; at++) whole = whole * base + digitAt(digits, at, base)
    return text[0] === "-" ? -whole : whole
}

/** `+value`, for which the whole text must be a number. */
export function toNumber(value: unknown): number {
    if (typeof value !== "string") return +value
    const text = value.trim()
    if (text === "") return 0
    const isHex = text.slice(0, 2).toLowerCase() === "0x" && endOfDigits(text, 2, 16) === Math.max(text.length, 3)
    if (isHex) return parseWhole(text)
    return decimalLength(text) === text.length ? +text : NaN
}

/** The opcode alone takes `undefined`, which is what an absent reading is, for a number. */
export function isNotANumber(value: unknown): boolean {
    return isNaN(toNumber(value))
}
