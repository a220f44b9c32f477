// A moment of the week as a user writes it: "06:30", "mon thu 18:00", "weekends 9:00".
import { demand } from "../kernel/errors"

export type Weekday = "mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun"

export const DAY_MINUTES = 1440
/** In the order of days since 1970. */
const WEEKDAYS = "thufrisatsunmontuewed"

/** `minute` counts the wall's minutes since 1970, here and below. */
export function weekdayOf(minute: number): Weekday {
    const at = 3 * (Math.floor(minute / DAY_MINUTES) % 7)
    return WEEKDAYS.slice(at, at + 3) as Weekday
}

function hourOf(moment: string): number {
    return parseInt(moment.slice(-5, -3))
}

function fallsOn(moment: string, weekday: Weekday): boolean {
    const group = weekday === "sat" || weekday === "sun" ? "weekends" : "weekdays"
    return moment.length <= "00:00".length || moment.includes(weekday) || moment.includes(group)
}

/** When the moment last came, up to and including this minute. */
export function lastCame(moment: string, minute: number): number {
    let came = minute - ((minute - 60 * hourOf(moment) - parseInt(moment.slice(-2))) % DAY_MINUTES)
    while (!fallsOn(moment, weekdayOf(came))) came -= DAY_MINUTES
    return came
}

function isDigits(text: string): boolean {
    for (let at = 0; at < text.length; at++) if (!"0123456789".includes(text[at])) return false
    return text !== ""
}

/** @manifest */
export function checkMoments(name: string, moments: string[]): void {
    demand(moments?.length > 0, name, 'needs a time in "at", such as "06:30"')
    const words = ["mon", "tue", "wed", "thu", "fri", "sat", "sun", "weekdays", "weekends"]
    for (const moment of moments) {
        const parts = moment.split(" ")
        const time = parts.pop().split(":")
        const isTime = time.length === 2 && time[0].length <= 2 && time[1].length === 2 && time.every(isDigits)
        demand(
            isTime && parseInt(time[0]) < 24 && parseInt(time[1]) < 60,
            name,
            `"${moment}" must end in a time from 00:00 to 23:59`,
        )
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
