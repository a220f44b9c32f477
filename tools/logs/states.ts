// Columns that hold a switch's state in words.
import type { Collected } from "./collected"
import { isMissingMarker } from "./numbers"
import { asList } from "./options"
import { quote, type Voice } from "./voice"

// Spreadsheets write true and false in their own language.
const ON = "on true yes open running active heating cooling an ein wahr vrai verdadero vero waar"
const OFF = "off false no closed stopped inactive idle aus falsch faux falso onwaar"
const STATES = new Map([OFF, ON].flatMap((words, state) => words.split(" ").map(word => [word, state] as const)))
/** A few other words are missing readings. With more, the column is something else, such as a thermostat's mode. */
const MOST_OTHER_WORDS = 0.1

/** 1 for a word such as "on", "True" or "heating", and 0 for its opposite. */
export function stateOf(cell: string): number | undefined {
    return STATES.get(cell.toLowerCase())
}

/** The column as ones and zeros, with NaN for no reading. Undefined if it is no column of states. */
export function readStates(cells: Collected, voice: Voice): Float64Array | undefined {
    const { texts, options } = cells
    const missing = new Set(asList(options.missing).map(marker => marker.toLowerCase()))
    const words = new Set<string>()
    let [stateCount, otherCount] = [0, 0]
    for (let row = 0; row < texts.length; row++) {
        const word = texts.at(row).toLowerCase()
        if (missing.has(word) || word === "0" || word === "1") continue
        if (STATES.has(word)) {
            words.add(word)
            stateCount++
        } else if (/\d/.test(word)) {
            // Among real numbers, "off" is a sensor that has no reading.
            return undefined
        } else if (!isMissingMarker(word)) otherCount++
    }
    if (stateCount === 0 || otherCount > MOST_OTHER_WORDS * stateCount) return undefined

    const isTwoWay = words.has("heating") && words.has("cooling")
    if (isTwoWay) voice.note('read "heating" as 1, and "cooling" as -1')
    return new Float64Array(texts.length).map((_, row) => {
        const word = texts.at(row).toLowerCase()
        if (isTwoWay && word === "cooling") return -1
        const state = missing.has(word) ? undefined : /^[01]$/.test(word) ? Number(word) : STATES.get(word)
        if (state === undefined && word !== "")
            voice.tally("marker", cells.lineOf(row), () => `took ${quote(texts.at(row))} for a missing reading`)
        return state ?? NaN
    })
}
