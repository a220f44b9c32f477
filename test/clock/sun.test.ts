import { expect, test } from "vitest"
import { suite } from "../support/firmware"

const add = suite(`
    import { clock, schedule, sleep } from "weensy"
    import { lastCame, nextComes } from "./src/clock/moments"
    const DAY = 1440
    /** A clock that shows whatever minute the case sets. */
    let minute = 0
    function clockAt(latitude: number) {
        const time = clock({ utcOffsetHours: 1, latitude, longitude: 19 })
        time.wallMinute = () => minute
        time.epochSeconds = () => 60 * minute
        return time
    }
    function refusal(declare: () => unknown) {
        try { declare(); console.log("accepted") } catch (error) { console.log((error as Error).message) }
    }`)

const dayOf = (date: string) => Date.parse(date) / 86_400_000
const DATES = ["2026-03-20", "2026-06-21", "2031-11-03", "2060-12-21"]
// In winter time, from Astronomy Engine, which follows the US Naval Observatory: the upper edge, and 34′ of refraction.
const TABLE = [
    ["London", 51.507, -0.128, 0, ["06:03 18:14", "03:43 20:22", "06:57 16:30", "08:04 15:54"]],
    ["New York", 40.713, -74.006, -5, ["05:59 18:08", "04:25 19:31", "06:28 16:50", "07:17 16:32"]],
    ["Sydney", -33.868, 151.209, 10, ["05:58 18:07", "07:00 16:54", "04:53 18:24", "04:41 19:06"]],
    ["Quito", -0.18, -78.468, -5, ["06:18 18:24", "06:12 18:19", "05:54 18:01", "06:08 18:16"]],
    ["Reykjavik", 64.147, -21.94, 0, ["07:29 19:43", "02:55 00:04", "09:17 17:05", "11:22 15:30"]],
    ["Kiritimati", 1.872, -157.43, 14, ["06:34 18:41", "06:25 18:38", "06:12 18:15", "06:27 18:28"]],
] as const

for (const [place, latitude, longitude, utcOffsetHours, times] of TABLE) {
    const run = add(`
        const zone = ${JSON.stringify({ utcOffsetHours, latitude, longitude })}
        for (const day of [${DATES.map(dayOf)}]) {
            console.log("" + lastCame("sunrise", day * DAY + 720, zone) % DAY)
            console.log("" + nextComes("sunset", day * DAY + 720, zone) % DAY)
        }`)
    test(`the sun rises and sets within a minute of the almanac in ${place}`, () => {
        const wanted = times.flatMap(pair => pair.split(" ")).map(time => 60 * +time.slice(0, 2) + +time.slice(3))
        const errors = run().lines.map((line, index) => Math.abs(Number(line) - wanted[index]))
        expect(errors).toHaveLength(8)
        expect(Math.max(...errors)).toBeLessThanOrEqual(1)
    })
}

const offsets = add(`
    const zone = { utcOffsetHours: 0, summerTime: "EU" as const, latitude: 51.507, longitude: -0.128 }
    const noon = ${dayOf("2026-06-21")} * DAY + 720
    for (const moment of ["sunrise", "sunrise+20m", "sunrise-1h30m", "sunrise+2h", "sat sunrise"]) {
        console.log("" + (lastCame(moment, noon, zone) - lastCame("sunrise", noon, zone)))
    }
    console.log("" + lastCame("sunrise", noon, zone) % DAY)`)
test("an offset, a weekday and summer time move the moment", () => {
    expect(offsets().lines).toEqual(["0", "20", "-90", "120", "-1440", String(4 * 60 + 43)])
})

for (const latitude of [69.65, -90]) {
    const run = add(`
        const daylight = schedule(clockAt(${latitude}), { at: { sunrise: true, sunset: false }, unknown: false })
        for (const day of [${["2026-06-21", "2026-12-21"].map(dayOf)}]) {
            let hours = 0
            for (minute = day * DAY; minute < (day + 1) * DAY; minute += 60) {
                if (daylight.value()) hours++
                await sleep(1)
            }
            console.log("" + hours)
        }`)
    test(`at latitude ${latitude} it is day all summer and night all winter`, () => {
        expect(run().lines).toEqual(latitude > 0 ? ["24", "0"] : ["0", "24"])
    })
}

const ramp = add(`
    const light = schedule(clockAt(50), { at: { "08:00": 0, "10:00": 1, "20:00": () => 1, "22:00": 0.2 }, unknown: 0, ramp: true })
    for (const hour of [8, 9, 15, 21.5, 27]) {
        minute = 20000 * DAY + 60 * hour
        console.log("" + light.value())
    }`)
test("a schedule ramps from each value to the next, through midnight too", () => {
    expect(ramp().lines).toEqual(["0", "0.5", "1", "0.4", "0.1"])
})

const refused = add(`
    const time = clockAt(50)
    for (const moment of ["sunset+30", "sunset + 30m", "sunrise-13h", "sunset+1h5m"]) {
        const at: Record<string, number> = {}
        at[moment] = 1
        try { schedule(time, { at, unknown: 0 }); console.log("accepted") } catch (error) { console.log((error as Error).message) }
    }
    refusal(() => schedule(time, { at: { "07:00": true }, unknown: false, ramp: true }))
    time.declaration().latitude = undefined
    refusal(() => schedule(time, { at: { sunset: true }, unknown: false }))`)
test("a moment of the sun that makes no sense is refused", () => {
    const causes = [/must end as/, /must end as/, /within 12 hours/, /accepted/, /only numbers/, /needs a latitude/]
    expect(refused().lines).toEqual(causes.map(cause => expect.stringMatching(cause)))
})
