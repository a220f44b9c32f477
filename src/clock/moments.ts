// A moment of the week as a user writes it: "06:30", "mon thu 18:00", "weekends 9:00", "sunset-30m".
import { demand } from "../kernel/errors"
import { sunEventDay } from "./sun"
import { offsetSeconds, Zone } from "./zone"

/** A day of the week. */
export type Weekday = "mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun"

export const DAY_MINUTES = 1440
/** In the order of days since 1970. */
const WEEKDAYS = "thufrisatsunmontuewed"
/** A week, and a day to either side, into which an offset or a late sunset may reach. */
const DAYS_SEARCHED = 10
const LONGEST_OFFSET_MINUTES = 720

/** `minute` counts the wall's minutes since 1970, here and below. */
export function weekdayOf(minute: number): Weekday {
    const at = 3 * (Math.floor(minute / DAY_MINUTES) % 7)
    return WEEKDAYS.slice(at, at + 3) as Weekday
}

function fallsOn(days: string, weekday: Weekday): boolean {
    const group = weekday === "sat" || weekday === "sun" ? "weekends" : "weekdays"
    return days === "" || days.includes(weekday) || days.includes(group)
}

/** What follows the word in "sunset", "sunset+20m", "sunset-1h" or "sunset-1h30m". */
function offsetText(time: string): string {
    return time.slice(time.startsWith("sunrise") ? "sunrise".length : "sunset".length)
}

function offsetMinutes(text: string): number {
    const parts = text.slice(1).split("h")
    const minutes = parts.pop()
    const size = (parts.length > 0 ? 60 * parseInt(parts[0]) : 0) + (minutes ? parseInt(minutes.slice(0, -1)) : 0)
    return text.startsWith("-") ? -size : size
}

function sunMinute(zone: Zone, time: string, day: number): number | undefined {
    // Near the date line, a zone's day may not be the one that the longitude gives.
    const turns = Math.round((zone.longitude / 15 - zone.utcOffsetHours) / 24)
    const eventDay = sunEventDay(
        zone.latitude,
        day + 0.5 - zone.longitude / 360 + turns,
        time.startsWith("sunrise") ? -1 : 1,
    )
    if (eventDay === undefined) return undefined
    const seconds = 60 * DAY_MINUTES * eventDay
    return Math.round((seconds + offsetSeconds(zone, seconds)) / 60) + offsetMinutes(offsetText(time))
}

/** When the moment comes on that day, if it does. */
function minuteOn(zone: Zone | undefined, moment: string, day: number): number | undefined {
    const words = moment.split(" ")
    const time = words.pop()
    if (!fallsOn(words.join(" "), weekdayOf(day * DAY_MINUTES))) return undefined
    if (zone?.latitude !== undefined && time.startsWith("sun")) return sunMinute(zone, time, day)
    return day * DAY_MINUTES + 60 * parseInt(time.slice(0, -3)) + parseInt(time.slice(-2))
}

/** The nearest time of the moment: with `way` -1 up to and including this minute, with 1 after it. */
function search(zone: Zone | undefined, moment: string, minute: number, way: number): number | undefined {
    const today = Math.floor(minute / DAY_MINUTES)
    for (let step = -1; step < DAYS_SEARCHED; step++) {
        const found = minuteOn(zone, moment, today + way * step)
        if (found !== undefined && found > minute === way > 0) return found
    }
    return undefined
}

/** When the moment last came, up to and including this minute. 0 if the sun has not made it come for a week. */
export function lastCame(moment: string, minute: number, zone?: Zone): number {
    return search(zone, moment, minute, -1) ?? 0
}

export function nextComes(moment: string, minute: number, zone?: Zone): number {
    return search(zone, moment, minute, 1) ?? Infinity
}

function isDigits(text: string): boolean {
    for (let at = 0; at < text.length; at++) if (!"0123456789".includes(text[at])) return false
    return text !== ""
}

function isOffset(text: string): boolean {
    if (text === "") return true
    const parts = text.slice(1).split("h")
    const minutes = parts.pop()
    const hasHours = parts.length === 1 && isDigits(parts[0])
    const hasMinutes = minutes.endsWith("m") && isDigits(minutes.slice(0, -1))
    const isSize = parts.length === 0 ? hasMinutes : hasHours && (hasMinutes || minutes === "")
    return "+-".includes(text[0]) && isSize && Math.abs(offsetMinutes(text)) <= LONGEST_OFFSET_MINUTES
}

/** @manifest */
function checkTime(name: string, zone: Zone | undefined, moment: string, time: string): void {
    if (moment.includes("sunrise") || moment.includes("sunset")) {
        const isSun = (time.startsWith("sunrise") || time.startsWith("sunset")) && isOffset(offsetText(time))
        demand(isSun, name, `"${moment}" must end as "sunset", "sunrise+20m" or "sunset-1h30m" do, within 12 hours`)
        demand(zone?.latitude !== undefined, name, `"${moment}" needs a latitude and a longitude on the clock`)
        return
    }
    const parts = time.split(":")
    const isTime = parts.length === 2 && parts[0].length <= 2 && parts[1].length === 2 && parts.every(isDigits)
    demand(
        isTime && parseInt(parts[0]) < 24 && parseInt(parts[1]) < 60,
        name,
        `"${moment}" must end in a time from 00:00 to 23:59`,
    )
}

/** @manifest */
export function checkMoments(name: string, moments: string[], zone?: Zone): void {
    demand(moments?.length > 0, name, 'needs a time in "at", such as "06:30"')
    const words = ["mon", "tue", "wed", "thu", "fri", "sat", "sun", "weekdays", "weekends"]
    for (const moment of moments) {
        const parts = moment.split(" ")
        checkTime(name, zone, moment, parts.pop())
        for (const day of parts) {
            demand(
                words.includes(day),
                name,
                `"${day}" is no day; write any of ${words.join(" ")}, with spaces between`,
            )
        }
        demand(moments.indexOf(moment) === moments.lastIndexOf(moment), name, `"${moment}" is given twice`)
    }
}
