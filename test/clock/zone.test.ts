import { DateTime } from "luxon"
import { rules } from "../support/firmware"

const ZONES = {
    "Europe/Prague": { utcOffsetHours: 1, summerTime: "EU" },
    "Europe/London": { utcOffsetHours: 0, summerTime: "EU" },
    "America/Denver": { utcOffsetHours: -7, summerTime: "US" },
    "Australia/Adelaide": { utcOffsetHours: 9.5, summerTime: "AU" },
    "Pacific/Auckland": { utcOffsetHours: 12, summerTime: "NZ" },
    "Asia/Kolkata": { utcOffsetHours: 5.5 },
}

const rule = rules(`import { offsetSeconds } from "./src/clock/zone"
    import { checkMoments, lastCame, weekdayOf } from "./src/clock/moments"`)

/** The seconds on both sides of each change of the zone's offset, by the time zone database. */
function changes(zone, year) {
    const offsetAt = seconds => 60 * DateTime.fromSeconds(seconds, { zone }).offset
    return [0, 6].map(month => {
        let [low, high] = [Date.UTC(year, month) / 1000, Date.UTC(year, month + 6) / 1000]
        while (high - low > 1) {
            const middle = Math.floor((low + high) / 2)
            if (offsetAt(middle) === offsetAt(low)) low = middle
            else high = middle
        }
        return [low, high].map(seconds => [seconds, offsetAt(seconds)])
    })
}

for (const [name, zone] of Object.entries(ZONES)) {
    const cases = [2026, 2027, 2028, 2029, 2030, 2032, 2039, 2096].flatMap(year => changes(name, year).flat())
    rule(
        `the offset changes at the same second as that of ${name}`,
        `for (const seconds of ${JSON.stringify(cases.map(([seconds]) => seconds))})
            log(offsetSeconds(${JSON.stringify(zone)}, seconds))`,
        cases.map(([, offset]) => String(offset)),
    )
}

const wednesdayNoon = Date.UTC(2026, 4, 6, 12) / 60_000

rule(
    "a moment last came on the latest day that it names",
    `for (const moment of ["12:00", "12:01", "8:09", "mon 08:00", "wed sun 13:00", "weekends 09:00", "weekdays 23:59"]) {
        const came = lastCame(moment, ${wednesdayNoon})
        log(weekdayOf(came) + " " + (${wednesdayNoon} - came))
    }`,
    ["wed 0", "tue 1439", "wed 231", "mon 3120", "sun 4260", "sun 4500", "tue 721"],
)

rule(
    "a moment that is none is refused",
    `const problems = async (moments: string[]) => log(await failure(() => checkMoments("x", moments)))
    for (const moment of ["24:00", "6:5", "6pm", "06.00", "monday 06:00", "mon-fri 06:00"]) await problems([moment])
    await problems([])`,
    [
        ...["24:00", "6:5", "6pm", "06.00"].map(
            time => `StartError: x: "${time}" must end in a time from 00:00 to 23:59`,
        ),
        ...["monday", "mon-fri"].map(
            day =>
                `StartError: x: "${day}" is no day; write any of mon tue wed thu fri sat sun weekdays weekends, with spaces between`,
        ),
        'StartError: x: needs a time in "at", such as "06:30"',
    ],
)
