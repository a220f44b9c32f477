import { describe, expect, test } from "vitest"
import { scratchLog } from "./support"

const { read, trace, refusal } = scratchLog()
const log = (...times) => ["time;temp", ...times.map((time, index) => `${time};${index + 1}`)].join("\n")
const seconds = (text, options = {}) => [...read(text, options).seconds]

describe("spellings", () => {
    test.each([
        "2024-03-15T13:30:00Z",
        "2024-03-15 13:30",
        "2024/3/15 13:30:00",
        "2024.03.15 13:30:00",
        "2024. 03. 15. 13:30",
        "15.03.2024 13:30",
        "15. 3. 2024 13:30:00",
        "15/03/2024, 13:30",
        "3/15/2024 1:30 PM",
        "03/15/24 01:30:00 pm",
        "3/15/2024, 1:30:00\u202fp.m.",
        "15-Mar-2024 13:30",
        "15-MAR-24 13:30",
        "15 March 2024 at 13:30",
        "15Mar2024:13:30:00",
        "March 15th, 2024 1:30PM",
        "Mar 15, 2024 @ 13:30:00.000",
        "Fri, 15 Mar 2024 13:30:00 GMT",
        "Fri Mar 15 13:30:00 2024",
        "Fri Mar 15 14:30:00 CET 2024",
        "Fri Mar 15 2024 14:30:00 GMT+0100 (Central European Standard Time)",
        "15. März 2024 13:30 Uhr",
        "15 mars 2024 13h30",
        "15 de marzo de 2024 13:30",
        "2024年3月15日 13時30分",
        "2024/3/15 下午 01:30:00",
        "2024-03-15t13:30:00z",
        "2024-03-15T19:00:00+05:30",
        "2024-03-15 08:30:00 -0500",
        "2024-03-15 15:30:00+02",
        "2024-03-15 13:30:00 UTC",
        "2024-03-15 09:30:00 EDT",
        "2024-03-15 14:30:00 +0100 CET",
        "2024-03-15T14:30+01:00[Europe/Paris]",
        "20240315T133000Z",
        "20240315 1330",
        "20240315133000",
        "202403151330",
        "2024-03-15_13-30-00",
        "15.03.2024 13.30.00",
        "13:30 15/03/2024",
        "13:30:00 2024-03-15",
        "2024-03-15 13:30:00,000",
        "[2024-03-15 13:30:00]",
        "'2024-03-15 13:30",
        "2024-3-15 13:30:0",
        "2024:03:15 13:30:00",
        "2024-03-15-13:30:00",
        "2024-Mar-15 13:30",
        "２０２４-０３-１５ １３:３０",
        "03/15/24 01h30min00s PM",
        "1710509400",
        "1710509400.0",
        "1710509400000",
        "1710509400000000",
        "1710509400000000000",
        "1,710,509,400",
        "45366.5625",
        "45366,5625",
    ])("%s is 13:30 on 15 March 2024", time => {
        expect(new Date(read(log(time), { column: "temp" }).startEpochMs).toISOString()).toBe(
            "2024-03-15T13:30:00.000Z",
        )
    })

    test.each([
        ["date,time,t / 2024-03-15,23:50,1 / 2024-03-16,00:00,2"],
        ["time,t,date / 11:50 PM,1,3/15/2024 / 12:00 AM,2,3/16/2024"],
        ["date,time,ampm,t / 3/15/2024,11:50,PM,1 / 3/16/2024,12:00,AM,2"],
        ["date,time,t / 2024-03-15 00:00:00,1899-12-30 23:50:00,1 / 2024-03-16 00:00:00,1899-12-30 00:00:00,2"],
        ["date,time,t / 20240315,2350,1 / 20240316,0,2"],
        ["date,time,t / 20240315,235000,1 / 20240315,240000,2"],
        ["date;time;t / 15.03.2024;23.50;1 / 16.03.2024;00.00;2"],
        ["date,time,t / 45366,0.993056,1 / 45367,0,2"],
        ["date,hour,minute,t / 2024-03-15,23,50,1 / 2024-03-16,0,0,2"],
        ["Year,Month,Day,Hour,Minute,t / 2024,3,15,23,50,1 / 2024,3,16,0,0,2"],
        ["#YY MM DD hh mm t / #yr mo dy hr mn degC / 2024 03 15 23 50 1 / 2024 03 16 00 00 2"],
        ["time,tz,t / 2024-11-03 01:50,EDT,1 / 2024-11-03 01:00,EST,2"],
        ["_start,_time,t / 2024-01-01T00:00Z,2024-03-15T10:00Z,1 / 2024-01-01T00:00Z,2024-03-15T10:10Z,2"],
        ["time,t / 45366.99306,1 / 45367,2"],
        ["time,t / 23:55,1 / 00:05,2"],
        ["time,t / 47:55:00,1 / 48:05:00,2"],
        ["millis,t / 5000,1 / 605000,2"],
        ["Elapsed (min),t / 0,1 / 10,2"],
        ["time_s,t / 30000,1 / 30600,2"],
        ["Time (h);t / 0,5;1 / 0,6666667;2"],
    ])("ten minutes pass in %s", text => {
        expect(trace(text, { column: "t" })).toBe("0,1 600,2")
    })

    test("an hour column completes a date", () => {
        expect(trace("Date,Hour,t / 2024-03-15,23,1 / 2024-03-15,24,2 / 2024-03-16,1,3")).toBe("0,1 3600,2 7200,3")
    })

    test("a column of durations is not taken for the time of day", () => {
        expect(trace("Date,Run time,t / 2024-03-15,5,1 / 2024-03-16,9,2", { column: "t" })).toBe("0,1 86400,2")
    })

    test("what trace prints reads back as it is", () => {
        expect(trace("0,21.5 / 60,22 / 120.5,-3")).toBe("0,21.5 60,22 120.5,-3")
    })

    test("plain numbers with no unit, and no time at all, are asked about", () => {
        expect(refusal(log(30000, 31000))).toMatch(
            /"31000" is a number with no unit; give --time-unit s or --time-unit ms/,
        )
        expect(seconds(log(30000, 31000), { timeUnit: "ms" })).toEqual([0, 1])
        expect(refusal("temp / 21,5 / 22,5")).toContain("--interval 10m (in a scenario, interval: 10m)")
        expect(trace("temp / 21,5 / n/a / 22,5", { interval: "1h30m" })).toBe("0,21.5 10800,22.5")
    })

    test("epoch times that a spreadsheet has rounded to one value are refused", () => {
        expect(refusal(log("1.71051E+12", "1.71051E+12", "1.71051E+12"))).toMatch(/same time.*--interval/)
    })

    test("rows that share a date and have no time of day are refused", () => {
        expect(refusal(log("2024-03-15", "2024-03-15", "2024-03-16"))).toMatch(/:3: .*same time/)
    })

    test("the user may choose the columns of the time", () => {
        const text = "20240315 2300 20240315 1600 1 / 20240316 0000 20240315 1700 2"
        expect(read(text, { column: 5 }).startClockSeconds).toBe(23 * 3600)
        expect(read(text, { column: 5, timeColumn: "3,4" }).startClockSeconds).toBe(16 * 3600)
    })

    test.each(["2024-02-30 10:00", "2024-03-15 25:00", "2024-03-15 10:61", "2024-03-1x 10:05", "", "10:05"])(
        "the time %j stops the reading at its line",
        time => {
            const text = log("2024-03-15 10:00", time, "2024-03-15 10:10", "2024-03-15 10:20")
            expect(refusal(text)).toMatch(/log.csv:3: .*--skip-bad-rows/)
            expect(trace(text, { skipBadRows: true })).toBe("0,1 600,3 1200,4")
        },
    )

    test("a bad time in the first row is not taken for a title", () => {
        expect(refusal(log("2024-03-1x 10:00", "2024-03-15 10:10", "2024-03-15 10:20"))).toContain(":2:")
    })
})

describe("the order of day and month", () => {
    test("a day past the twelfth anywhere settles it", () => {
        expect(seconds(log("01/02/2024", "13/02/2024"))).toEqual([0, 12 * 86400])
        expect(seconds(log("02/01/2024", "02/13/2024"))).toEqual([0, 12 * 86400])
    })

    test.each([
        ["01/02/24", "02/02/24"],
        ["02/01/24", "02/02/24"],
        ["24-02-01", "24-02-02"],
    ])("an even step from %s to %s settles it, and is noted", (first, second) => {
        const series = read(log(`${first} 23:00`, `${second} 00:00`, `${second} 01:00`))
        expect([...series.seconds]).toEqual([0, 3600, 7200])
        expect(series.notes.join()).toContain("--date-order")
    })

    test("it does not matter within one day", () => {
        expect(seconds(log("01/02/2024 10:00", "01/02/2024 11:00"))).toEqual([0, 3600])
    })

    test("the header may spell it", () => {
        expect(seconds("Date (MM/DD/YYYY),t / 01/02/2024,1 / 02/02/2024,2")).toEqual([0, 31 * 86400])
    })

    test("otherwise the message has line, value, both meanings and the option", () => {
        const text = log("01/02/2024", "02/02/2024", "03/02/2024")
        expect(refusal(text)).toBe(
            '/log.csv:2: the date "01/02/2024" is ambiguous: 2024-02-01 (day first) or 2024-01-02 (month first); give --date-order dmy or --date-order mdy (in a scenario, dateOrder: dmy)',
        )
        expect(seconds(text, { dateOrder: "dmy" })).toEqual([0, 86400, 172800])
    })

    test("dates that contradict each other, or the user, are refused", () => {
        expect(refusal(log("13/02/2024", "02/14/2024"))).toContain("cannot be month first")
        expect(refusal(log("13/02/2024"), { dateOrder: "mdy" })).toContain("in the order mdy")
    })
})

describe("the order of rows", () => {
    const autumn = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"].map(time => `2024-10-27 ${time}`)
    const halfHours = [0, 1800, 3600, 5400, 7200, 9000]

    test("newest first is replayed oldest first", () => {
        expect(trace(log("2024-03-15 10:20", "2024-03-15 10:10", "2024-03-15 10:00"))).toBe("0,3 600,2 1200,1")
    })

    test("the hour that summer time repeats is replayed twice, in either order, with or without a zone", () => {
        expect(seconds(log(...autumn))).toEqual(halfHours)
        expect(seconds(log(...autumn.toReversed()))).toEqual(halfHours)
        expect(seconds(log(...autumn), { timeZone: "Europe/Prague" })).toEqual(halfHours)
        expect(seconds(log("2024-11-03 00:00", "2024-11-03 01:00", "2024-11-03 01:00", "2024-11-03 02:00"))).toEqual([
            0, 3600, 7200, 10800,
        ])
    })

    test("the hour that summer time skips is noted, and closed by a zone", () => {
        const text = log("2024-03-31 01:00", "2024-03-31 01:30", "2024-03-31 03:00", "2024-03-31 03:30")
        expect(read(text).notes.join()).toContain("--time-zone")
        expect(seconds(text, { timeZone: "Europe/Prague" })).toEqual([0, 1800, 3600, 5400])
    })

    test("rows out of order are sorted, and overlapping exports count once", () => {
        expect(trace(log("2024-03-15 10:00", "2024-03-15 10:20", "2024-03-15 10:10", "2024-03-15 10:30"))).toBe(
            "0,1 600,3 1200,2 1800,4",
        )
        const part = "time,t / 2024-03-15 10:00,1 / 2024-03-15 10:10,2"
        expect(trace(`${part} / ${part} / 2024-03-15 10:20,3`)).toBe("0,1 600,2 1200,3")
    })

    test("a clock that was reset is not sorted into nonsense", () => {
        const text = log("2024-03-15 10:00", "2024-03-15 10:10", "2000-01-01 00:00", "2000-01-01 00:10")
        expect(trace(text)).toBe("0,1 600,2 1200,3 1800,4")
        expect(read(text).notes.join()).toMatch(/:4: the time goes back.*end to end/)
        expect(read(text, { sort: true }).values).toEqual(Float64Array.of(3, 4, 1, 2))
        expect(trace("millis,t / 1000,1 / 2000,2 / 500,3 / 1500,4")).toBe("0,1 1,2 2,3 3,4")
    })

    test("a twelve-hour clock that has lost its AM and PM is refused", () => {
        expect(refusal(log(...["11:00", "12:00", "01:00", "02:00"].map(time => `2024-03-15 ${time}`)))).toContain(
            "goes back",
        )
    })

    test("rows with and without a zone are not mixed in silence", () => {
        expect(refusal(log("2024-03-15 10:00+01:00", "2024-03-15 10:10"))).toMatch(/:3: .*--time-zone/)
    })

    test("readings whose times have lost their seconds are all kept", () => {
        const rows = [0, 0, 0, 1, 1, 1].map(minute => `2024-03-15 10:0${minute},5`)
        expect(read(`time,t / ${rows.join(" / ")}`).values).toHaveLength(6)
    })
})
