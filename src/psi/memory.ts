// What the mind remembers: for each effect, the moods of its last five events. All of it fits one stored value.
import { Stored, stored } from "../store/stored"

/** 16 bits each, as hex, in the 200 bytes of a stored value. Slot 0 tells one firmware's memory from another's. */
export const MOST_SLOTS = 49

/** A slot is five digits in base 8, the newest event last. A mood is from 1, the worst, to 7; 0 is no event. */
const BASE = 8
const FIVE_EVENTS = 32_768
const NEUTRAL = 4
/** Each event counts this much of the one after it. */
const FADING = 0.6
/** The mood that is expected of an action that has never run. */
const HOPE = 0.5

let record: Stored<string>
let slots: Buffer

export function declareMemory(): void {
    record = stored("learned", { version: 1, initial: "" })
}

/** `layout` names what each slot is for. */
export function layoutHash(layout: string): number {
    let hash = 0
    for (let index = 0; index < layout.length; index++) hash = (hash * 31 + layout.charCodeAt(index)) % 65_536
    return hash
}

/** What was learned under another layout is forgotten. */
export function loadMemory(hash: number, count: number): void {
    slots = record.value.length === 4 * count ? Buffer.from(record.value, "hex") : undefined
    if (slots && keptSlot(0) === hash) return
    slots = Buffer.alloc(2 * count)
    slots.setAt(0, "u16", hash)
}

export function keptSlot(slot: number): number {
    return slots.getAt(2 * slot, "u16")
}

export function keepSlot(slot: number, value: number): void {
    if (value === keptSlot(slot)) return
    slots.setAt(2 * slot, "u16", value)
    record.value = slots.toString("hex")
}

export function saveMemorySoon(): void {
    record.saveSoon()
}

/** Adds an event with the pleasure that it caused, from -1 to 1 and never 0. The oldest is forgotten. */
export function remember(slot: number, pleasure: number): void {
    const mood = NEUTRAL + (pleasure > 0 ? Math.max(1, Math.round(3 * pleasure)) : Math.floor(3 * pleasure))
    keepSlot(slot, (keptSlot(slot) * BASE + mood) % FIVE_EVENTS)
}

/** How many of the latest events in a row were good, or else bad. */
export function streak(slot: number, isGood: boolean): number {
    let count = 0
    for (let events = keptSlot(slot); events > 0; events = Math.idiv(events, BASE)) {
        if (events % BASE > NEUTRAL !== isGood) break
        count++
    }
    return count
}

/** From near 0 for an effect that always fails to near 1 for one that always pleases; 0.75 for one never tried. */
export function standing(slot: number): number {
    let weights = 0.25
    let sum = weights * HOPE
    let weight = 1
    for (let events = keptSlot(slot); events > 0; events = Math.idiv(events, BASE)) {
        sum += (weight * ((events % BASE) - NEUTRAL)) / 3
        weights += weight
        weight *= FADING
    }
    return (1 + sum / weights) / 2
}
