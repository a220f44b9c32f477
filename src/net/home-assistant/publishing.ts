// Publishes states that have changed. They are shown again and again in one order, and each goes out when there is
// room, so nothing queues up, and after an outage only the latest goes out.
import { hasRoom, sendRetained } from "../mqtt/connection"
import { boardTopic, topicLevel } from "../text"

type State = string | number | undefined

const NONE = -1

/** By its place in the order, the state that was published last. */
const sent: State[] = []
let place: number
/** The next that goes out though it has not changed. */
let repeatedPlace = NONE
let areReadingsDue: boolean

export function repeatStates(): void {
    repeatedPlace = 0
}

export function allowReadings(): void {
    areReadingsDue = true
}

/** False if the room ran out first. */
export function publishStates(showAll: () => void): boolean {
    place = 0
    showAll()
    if (!hasRoom()) return false
    repeatedPlace = NONE
    areReadingsDue = false
    return true
}

/** Undefined is not sent. True if it has taken the place of another state. */
export function show(level: string, name: string, state: State, suffix?: string): boolean {
    const at = place++
    const before = sent[at]
    if (!hasRoom() || (state === before && at !== repeatedPlace)) return false
    if (at === repeatedPlace) repeatedPlace++
    sent[at] = state
    if (state !== undefined) sendRetained(boardTopic(`${level}/${topicLevel(name, "_")}${suffix ?? ""}`), `${state}`)
    return state !== before && before !== undefined
}

/** For what changes all the time. Its coming and going do not wait. */
export function showReading(level: string, name: string, state: State): void {
    const isDue = areReadingsDue || state === undefined || sent[place] === undefined || place === repeatedPlace
    show(level, name, isDue ? state : sent[place])
}

/** A reading that is unavailable while there is none. */
export function showMeasurement(level: string, name: string, value: number | undefined): void {
    showReading(level, name, value)
    show(level, name, value === undefined ? "offline" : "online", "/status")
}
