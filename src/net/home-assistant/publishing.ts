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

/** Moves on by one place. True if its state must go out now, and so counts as sent. */
function takePlace(state: State): boolean {
    const at = place++
    if (!hasRoom() || (state === sent[at] && at !== repeatedPlace)) return false
    if (at === repeatedPlace) repeatedPlace++
    sent[at] = state
    return true
}

/** Undefined is not sent. */
export function show(level: string, name: string, state: State, suffix?: string): void {
    if (takePlace(state) && state !== undefined)
        sendRetained(boardTopic(`${level}/${topicLevel(name, "_")}${suffix ?? ""}`), `${state}`)
}

/** For a text too long to keep on the heap. `version` changes whenever it does. */
export function showText(path: string, version: number, write: () => string): void {
    if (takePlace(version)) sendRetained(boardTopic(path), write())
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
