// From UTC to the time on the wall.

/** Whose rule for summer time a clock follows: Europe's, that of the United States, Australia's or New Zealand's. */
export type SummerTime = "EU" | "US" | "AU" | "NZ"

/**
 * Where a clock is: its time zone and, for sunrise and sunset, its place.
 * @manifest
 */
export interface Zone {
    /** How far the winter's time is ahead of UTC: 1 in Berlin, -5 in New York, 5.5 in Delhi. */
    utcOffsetHours: number
    /** Whose rule moves the clocks on by an hour. Default: they never move. */
    summerTime?: SummerTime
    /** For sunrise and sunset, in degrees north. South is under 0. */
    latitude?: number
    /** In degrees east. West is under 0. */
    longitude?: number
}

const HOUR_SECONDS = 3600
const DAY_SECONDS = 86_400
/** Years are counted from the first of March, so that the leap day comes last. That holds until 2100. */
const MARCH_2000_DAY = 11_017
const FOUR_YEARS_DAYS = 1461
/** 1970 began on a Thursday. */
const FIRST_SUNDAY = 3

/** Each change is on the first Sunday from a day, counted from the first of March, at an hour of winter time. */
type Rule = [startDay: number, startHour: number, endDay: number, endHour: number]

function ruleOf(zone: Zone): Rule {
    const name = zone.summerTime
    // From 25 March and 25 October, at 01:00 UTC.
    if (name === "EU") return [24, 1 + zone.utcOffsetHours, 238, 1 + zone.utcOffsetHours]
    // From 8 March and 1 November.
    if (name === "US") return [7, 2, 245, 1]
    // From 1 October, or 24 September, and from 1 April.
    return [name === "AU" ? 214 : 207, 2, 31, 2]
}

function changeSeconds(earliestDay: number, hour: number): number {
    const sunday = FIRST_SUNDAY + 7 * Math.ceil((earliestDay - FIRST_SUNDAY) / 7)
    return sunday * DAY_SECONDS + hour * HOUR_SECONDS
}

function isSummer(zone: Zone, winterSeconds: number): boolean {
    const year = Math.floor((4 * (Math.floor(winterSeconds / DAY_SECONDS) - MARCH_2000_DAY) + 3) / FOUR_YEARS_DAYS)
    const marchDay = MARCH_2000_DAY + Math.floor((year * FOUR_YEARS_DAYS) / 4)
    const [startDay, startHour, endDay, endHour] = ruleOf(zone)
    const hasStarted = winterSeconds >= changeSeconds(marchDay + startDay, startHour)
    const hasEnded = winterSeconds >= changeSeconds(marchDay + endDay, endHour)
    return startDay < endDay ? hasStarted && !hasEnded : hasStarted || !hasEnded
}

/** How far the wall's time is ahead of UTC at that moment. */
export function offsetSeconds(zone: Zone, epochSeconds: number): number {
    const winter = zone.utcOffsetHours * HOUR_SECONDS
    return zone.summerTime && isSummer(zone, epochSeconds + winter) ? winter + HOUR_SECONDS : winter
}
