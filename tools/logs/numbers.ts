export type DecimalMark = "point" | "comma"

/** A cell's number under each decimal mark; NaN under a mark that its spelling rules out. */
export interface Numeral {
    point: number
    comma: number
    /** What follows the digits, such as "°C". */
    unit: string
}

const MEDIAN_SAMPLE = 100_000
const WHOLE = /^-?\d+$/
const SHAPE = /^([+-]?) ?((?:\d+(?:[.,' ]\d+)*[.,]?|[.,]\d+)(?:e[+-]?\d+)?)(-?) ?([^\d.,:+-]\D{0,10}[23]?)?$/i
const WITH_POINT = /^(\d*|[1-9]\d{0,2}([,' ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?(e.*)?$/i
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?(e.*)?$/i
const MISSING =
    /^([^\p{L}\d]*|[+-]?(nan|inf(inity)?)|n\.?[/.]?[ad]\.?|nul+|nil|none|m|missing|no data|unavailable|unknown|undefined|err(or)?|ovf|#.*[!?a])$/iu

export function parseNumeral(cell: string): Numeral | undefined {
    if (cell.length > 48) return undefined
    if (WHOLE.test(cell)) return { point: +cell, comma: +cell, unit: "" }
    const match = SHAPE.exec(plainText(cell).replace(/^\(([\d.,' ]+)\)$/, "-$1"))
    if (!match || (match[1] && match[3])) return undefined
    const [, before, digits, after, unit = ""] = match
    const sign = before === "-" || after === "-" ? -1 : 1
    const point = WITH_POINT.test(digits) ? sign * Number(digits.replace(/[,' ]/g, "")) : NaN
    const comma = WITH_COMMA.test(digits) ? sign * Number(digits.replace(/[.' ]/g, "").replace(",", ".")) : NaN
    return Number.isFinite(point) || Number.isFinite(comma) ? { point, comma, unit: unit.trim() } : undefined
}

/** The mark that this spelling proves: "12,5" does, while "12" and "1,250" do not. */
export function markProvedBy(numeral: Numeral | undefined): DecimalMark | undefined {
    if (numeral === undefined) return undefined
    return Number.isNaN(numeral.comma) ? "point" : Number.isNaN(numeral.point) ? "comma" : undefined
}

export function isMissingMarker(cell: string): boolean {
    return MISSING.test(cell)
}

/** Full-width digits, typographic signs and no-break spaces as ASCII. */
export function plainText(cell: string): string {
    if (!/[^ -~°]/.test(cell)) return cell
    return cell
        .replace(/[º˚]/g, "°")
        .normalize("NFKC")
        .replace(/[−‐-—]/g, "-")
        .replace(/’/g, "'")
        .replace(/\p{Cf}/gu, "")
        .trim()
}

/** The lower median, which is one of the values; NaN of none. Of very many values, that of a fair sample. */
export function median(values: ArrayLike<number>, counts: (value: number) => boolean = () => true): number {
    let count = 0
    for (let index = 0; index < values.length; index++) if (counts(values[index])) count++
    const sample: number[] = []
    for (let index = 0; index < values.length; index++) {
        // Multiples of an irrational number fall in step with no rhythm of the values.
        if (counts(values[index]) && (index * Math.SQRT2) % 1 < MEDIAN_SAMPLE / count) sample.push(values[index])
    }
    return Float64Array.from(sample).sort()[(sample.length - 1) >> 1] ?? NaN
}

export function stepsOf(times: ArrayLike<number>): Float64Array {
    const steps = new Float64Array(Math.max(0, times.length - 1))
    for (let index = 0; index < steps.length; index++) steps[index] = times[index + 1] - times[index]
    return steps
}
