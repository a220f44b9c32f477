import type { Collected } from "./collected"
import { labelOf, labelsOf } from "./columns"
import { applyScale, convert } from "./convert"
import type { Layout } from "./layout"
import { isMissingMarker, markProvedBy, median, parseNumeral, type DecimalMark, type Numeral } from "./numbers"
import { asList, type ReplayOptions } from "./options"
import { readStates } from "./states"
import { isTemperatureName, isUnit, temperatureUnitOf } from "./units"
import { option, quote, type Voice } from "./voice"

export interface Readings {
    /** NaN for a row with no reading. */
    values: Float64Array
    unit?: string
    /** The cells are words such as on and off. */
    isState?: boolean
}

type NumeralAt = (row: number) => Numeral | undefined

export function readValues(cells: Collected, layout: Layout, voice: Voice): Readings {
    const { texts, options } = cells
    const states = readStates(cells, voice)
    if (states) {
        applyScale(states, options, voice)
        return { values: states, isState: true }
    }
    const numeralAt = readNumerals(cells, voice)
    const mark = options.decimal ?? findDecimalMark(numeralAt, cells, layout, voice)
    const values = new Float64Array(texts.length)
    for (let row = 0; row < texts.length; row++) {
        const numeral = numeralAt(row)
        values[row] = numeral ? numeral[options.decimal ?? markProvedBy(numeral) ?? mark] : NaN
        if (numeral && Number.isNaN(values[row]))
            voice.badRow(
                cells.lineOf(row),
                `${quote(texts.at(row))} is no number with a decimal ${mark}`,
                options.skipBadRows,
            )
    }
    dropMissingCodes(values, cells, voice)
    const unitAt = (row: number): string => numeralAt(row)!.unit || cells.units.at(row)
    return { values, unit: convert(values, unitAt, cells, layout, voice) }
}

/** Accounts for each cell that is no number. */
function readNumerals(cells: Collected, voice: Voice): NumeralAt {
    const { texts, choice, options } = cells
    const missing = new Set(asList(options.missing).map(marker => marker.toLowerCase()))
    // A sensor gives the same few readings again and again.
    const known = new Map<string, Numeral | undefined>()
    const parsedAt: NumeralAt = row => {
        const text = texts.at(row)
        if (known.has(text)) return known.get(text)
        const numeral = missing.has(text.toLowerCase()) ? undefined : parseNumeral(text)
        if (known.size < 20_000) known.set(text, numeral)
        return numeral
    }
    let moreWithUnit = 0
    for (let row = 0; row < texts.length; row++) {
        const unit = parsedAt(row)?.unit
        if (unit !== undefined) moreWithUnit += unit === "" ? -1 : 1
    }
    const numeralAt: NumeralAt = row => {
        const numeral = parsedAt(row)
        // One "2l.5" or "21.5x" among plain numbers is damage, not a unit.
        return numeral && (numeral.unit === "" || moreWithUnit > 0 || isUnit(numeral.unit)) ? numeral : undefined
    }
    for (let row = 0; row < texts.length; row++) {
        if (numeralAt(row)) continue
        const [text, line] = [texts.at(row), cells.lineOf(row)]
        if (text === "") {
            voice.tally("empty", line, () => `left out a row with nothing in ${labelOf(choice.column)}`)
        } else if (!/\p{N}/u.test(text) || isMissingMarker(text) || missing.has(text.toLowerCase())) {
            voice.tally(
                isMissingMarker(text) ? "marker" : "word",
                line,
                () => `took ${quote(text)} for a missing reading`,
            )
        } else {
            const cause = `${quote(text)} in ${labelOf(choice.column)} is not a number; if it means no reading, give ${option("missing", quote(text))}`
            voice.badRow(line, cause, options.skipBadRows)
        }
    }
    return numeralAt
}

/** The mark for cells such as "1,250", whose own spelling allows both. */
function findDecimalMark(numeralAt: NumeralAt, cells: Collected, layout: Layout, voice: Voice): DecimalMark {
    const { texts, choice } = cells
    const distinct = new Set<Numeral>()
    let row = -1
    for (let each = 0; each < texts.length; each++) {
        const numeral = numeralAt(each)
        if (!numeral) continue
        if (distinct.size < 20_000) distinct.add(numeral)
        if (row < 0 && !markProvedBy(numeral) && numeral.point !== numeral.comma) row = each
    }
    if (row < 0) return "point"
    const numerals = [...distinct]
    const { point, comma, unit } = numeralAt(row)!
    const asDecimal: DecimalMark = Math.abs(point) < Math.abs(comma) ? "point" : "comma"
    // No temperature or percentage is in the thousands, unless it is a raw count.
    const labels = [choice.name, ...labelsOf(choice.column), unit]
    const isBounded = labels.some(
        label => temperatureUnitOf(label) === "C" || temperatureUnitOf(label) === "F" || label.includes("%"),
    )
    if (isBounded) return asDecimal

    const others = layout.columns.flatMap(column => column.cells.map(parseNumeral))
    for (const witnesses of [numerals, others]) {
        const marks = new Set(witnesses.map(markProvedBy).filter(mark => mark !== undefined))
        if (marks.size === 1) return [...marks][0]
    }
    // "950" beside "1,020" suggests thousands, whatever the separator suggests.
    const hasHundreds = numerals.some(numeral => numeral.point === numeral.comma && Math.abs(numeral.point) >= 100)
    const isSmall =
        median(numerals.flatMap(numeral => (numeral.point !== numeral.comma ? Math.abs(numeral[asDecimal]) : []))) < 100
    const usual = layout.separator === ";" ? "comma" : "point"
    if (asDecimal === usual && (layout.separator === "," || !(hasHundreds && isSmall))) {
        if (usual === "comma")
            voice.note(
                `read ${quote(texts.at(row))} as ${comma}, as is usual between semicolons; if it is ${point}, give ${option("decimal", "point")}`,
                cells.lineOf(row),
            )
        return usual
    }
    if (!hasHundreds && labels.some(label => isTemperatureName(label) || /humid|feucht|^rh\b/i.test(label)))
        return asDecimal
    const cause = `${quote(texts.at(row))} is ambiguous: ${point} with a decimal point, or ${comma} with a decimal comma`
    throw voice.error(`${cause}; give ${option("decimal", "point", "comma")}`, cells.lineOf(row))
}

const MISSING_CODE =
    /^-99$|^-?9{3,}(\.9+)?$|^-99\.9+$|^-(127|196\.6|6999|7999|888(\.8+)?|8888|3276[78]|327\.68)$|^(32767|65535|6553\.5|655\.35|3276\.7)$/

/** -9999 and its kin mean no reading, where they lie far outside the real readings. */
function dropMissingCodes(values: Float64Array, cells: Collected, voice: Voice): void {
    const { texts, options } = cells
    const numbersIn = (cellsGiven: ReplayOptions["keep"]): Set<number> => new Set(asList(cellsGiven).map(Number))
    const [kept, missing] = [numbersIn(options.keep), numbersIn(options.missing)]
    const isCode = (value: number): boolean =>
        Math.abs(value) >= 99 && !kept.has(value) && MISSING_CODE.test(String(value))
    let [lowest, highest] = [Infinity, -Infinity]
    for (const value of values) {
        if (Number.isNaN(value) || isCode(value) || missing.has(value)) continue
        lowest = Math.min(lowest, value)
        highest = Math.max(highest, value)
    }
    values.forEach((value, row) => {
        if (Number.isNaN(value)) return
        const isFar =
            isCode(value) &&
            (value < 0 ? lowest > value * 0.7 : highest < value / 3 && (highest > -Infinity || value >= 9999))
        if (!isFar && !missing.has(value)) return
        values[row] = NaN
        const advice = missing.has(value) ? "" : `; if it is real, give ${option("keep", String(value))}`
        voice.tally(
            `code ${value}`,
            cells.lineOf(row),
            () => `took ${quote(texts.at(row))} for a missing reading${advice}`,
        )
    })
}
