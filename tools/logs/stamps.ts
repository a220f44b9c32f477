import { DAY_MS, parseDay, type Day } from "./dates"
import { plainText } from "./numbers"

/** A moment as a row gives it. */
export interface Stamp {
    day?: Day
    /** Since the start of the day; with no day, since whenever the logger began to count. NaN for no real time. */
    ms: number
    hasClock: boolean
    /** Ahead of UTC, where the row names a zone. */
    offsetMs?: number
}

const CLOCK = /(?<!\d)(\d{1,4})[:h時时](\d\d?)(?:[:分](\d\d?)(?:[.,:](\d{1,9}))?秒?|分)?(?!\d)/
const OTHER_CLOCK =
    /(?<=\d[T_ ]|\d{8})(\d\d?)([.-]?)(\d\d)(?:\2(\d\d)(?:[.,](\d{1,9}))?)?(?= ?([ap]m|Z|[+-]\d\d:?\d\d)?$)/i
const HOUR_ONLY = /(?<=\d,? )(\d\d?)(?= ?[ap]m$)/i
const HALF_DAY = /^ ?([ap])(\.? ?m\b\.?|$)/i
const HALF_DAY_BEFORE = /(上午|午前|오전|\bAM)? ?(下午|午後|오후|\bPM)? ?$/
const ZONE =
    /^ ?(?:Uhr|h\b)? ?(Z\b|UTC?|[A-Z]{1,4}T\b|MES?Z)?(?: ?([+-])(\d\d?):?(\d\d)?\b)?(?: ?[([][^)\]]*[)\]]| [A-Z]{3,4}\b)?/i

// Only differences between rows matter to a replay, so a name that two zones share does no harm.
const ZONE_HOURS: Record<string, number> = {
    ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3 },
    ...{ AST: -4, ADT: -3, EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8 },
    ...{ HST: -10, JST: 9, KST: 9, AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
}

const RESPELLINGS: [rare: RegExp, usual: string][] = [
    [/^(\d{4}):(\d\d):(\d\d) /, "$1-$2-$3 "],
    [/(\d{4}):(?=\d\d:\d\d)/, "$1 "],
    [/(\d)h(\d\d)min(\d\d)s/i, "$1:$2:$3"],
    [/^(\d{8}):(\d{4})$/, "$1 $2"],
    [/@/, ""],
]

let lastDayText = ""
let lastDay: Day | undefined

/** Reads a date, a time of day, or both. Undefined for text of another shape. */
export function parseStamp(cell: string): Stamp | undefined {
    if (cell.length > 90 || cell.length < 4) return undefined
    const text = plainText(cell).replace(/^['[](.*?)['\]]?$/, (whole, inner: string) =>
        inner.includes("[") ? whole : inner,
    )
    const stamp = readStamp(text)
    if (stamp || !/[:@]|min/i.test(text)) return stamp
    return readStamp(RESPELLINGS.reduce((result, [rare, usual]) => result.replace(rare, usual), text))
}

function readStamp(text: string): Stamp | undefined {
    const clock = findClock(text)
    if (!clock) {
        const day = dayOf(text)
        return day && { day, ms: 0, hasClock: false }
    }

    let before = text.slice(0, clock.from)
    let after = text.slice(clock.to)
    let half: string | undefined
    let offsetMs: number | undefined
    if (after !== "") {
        const suffix = HALF_DAY.exec(after)
        half = suffix?.[1].toLowerCase()
        after = after.slice(suffix?.[0].length)
        const zone = ZONE.exec(after)!
        // "10:00 Sat 5 Oct 2024" has no zone.
        if (!/^(sat|oct|okt|sept)$/i.test(zone[1] ?? "") && (zone[1] || zone[2] || zone[0] === after)) {
            offsetMs = zoneOffsetMs(zone)
            after = after.slice(zone[0].length)
        }
    }
    if (/[午後前전후M] ?$/.test(before)) {
        const prefix = HALF_DAY_BEFORE.exec(before)!
        half = prefix[1] ? "a" : prefix[2] ? "p" : half
        before = before.slice(0, prefix.index)
    }

    const dayText = (before + after).trim()
    const day = dayText === "" ? undefined : dayOf(dayText)
    if (dayText !== "" && !day) return undefined
    let { hours } = clock
    if (half) hours = hours > 12 ? (half === "p" ? hours : NaN) : (hours % 12) + (half === "p" ? 12 : 0)
    const ms = hours * 3_600_000 + clock.ms
    return { day, ms: day && ms > DAY_MS ? NaN : ms, hasClock: true, offsetMs }
}

function findClock(text: string): { from: number; to: number; hours: number; ms: number } | undefined {
    const other = text.includes(":") && !/T\d{4}/.test(text) ? null : OTHER_CLOCK.exec(text)
    // The year of "5 Jan 2024" is no time of day.
    const isOther = other !== null && dayOf(text.slice(0, other.index).trim()) !== undefined
    const match = isOther ? other : (CLOCK.exec(text) ?? HOUR_ONLY.exec(text))
    if (!match) return undefined
    const [minutes = "0", seconds = "0", fraction = "0"] = match.slice(isOther ? 3 : 2)
    const ms =
        +minutes > 59 || +seconds > 60
            ? NaN
            : +minutes * 60_000 + +seconds * 1000 + (+fraction * 1000) / 10 ** fraction.length
    return { from: match.index, to: match.index + match[0].length, hours: +match[1], ms }
}

function zoneOffsetMs([, name, sign, hours, minutes = "0"]: RegExpExecArray): number | undefined {
    const offsetHours = sign ? (sign === "-" ? -1 : 1) * (+hours + +minutes / 60) : ZONE_HOURS[name?.toUpperCase()]
    return offsetHours === undefined ? undefined : Math.round(offsetHours * 3_600_000)
}

/** Most rows have the date of the row before. */
function dayOf(text: string): Day | undefined {
    if (text !== lastDayText) lastDay = parseDay(text)
    lastDayText = text
    return lastDay
}
