import { readFileSync } from "node:fs"
import { describe, expect, test } from "vitest"
import { recordedWeather } from "../../../sim/worlds/weather-file"
import { scratchLog } from "./support"

const { save, read, trace, refusal } = scratchLog()
const fixture = name => readFileSync(new URL(`fixtures/${name}`, import.meta.url))
const values = (content, options = {}) => [...read(content, options).values]
const notes = (content, options = {}) => read(content, options).notes.join("\n")
const weatherOf = (content, columns = {}) => recordedWeather(save(content), columns, {}, 0)

describe("a header in two rows", () => {
    const davis = fixture("davis.txt")

    test("between blanks, each word goes to the column that it stands over", () => {
        expect(values(davis, { column: "Bar" })[0]).toBe(1010.5)
        expect(values(davis, { column: "Temp Out" })[1]).toBe(14.1)
        expect(values(davis, { column: "Rad." })[1]).toBe(401)
        expect(notes(davis, { column: "Rad." })).toContain('took "Rad." for "Solar Rad."')
        expect(refusal(davis, { column: "Temp" })).toContain('3 "Temp Out", 4 "Hi Temp", 5 "Low Temp"')
        expect(weatherOf(davis).weather(600)).toEqual({ temperature: 14.1, humidity: 71, sun: 401 })
    })

    test("between tabs too", () => {
        const text =
            "\t\tTemp\tHi\tOut\tIn\tIn / Date\tTime\tOut\tTemp\tHum\tTemp\tHum / 15/03/24\t12:00\t1\t2\t3\t4\t5"
        expect(weatherOf(text).weather(0)).toMatchObject({ temperature: 1, humidity: 3 })
    })

    test("a group's name holds for all its columns, and a title is no name", () => {
        const rows = "2024-03-15 10:00,1,2,3,4 / 2024-03-15 10:10,1,2,3,4"
        expect(values(`,Inside,,Outside, / time,Temp,RH,Temp,RH / ${rows}`, { column: "Outside RH" })[0]).toBe(4)
        expect(read(`Shed,logger 7 / time,a,b,c,d / ${rows}`, { column: "a" }).name).toBe("a")
    })

    test("names that cannot be placed are not put over the wrong columns", () => {
        const text = "Date  Time  Temp Hum  Bar / 2024-03-15  10:00  1  2  3 / 2024-03-15  10:10  1  2  3"
        expect(refusal(text, { column: "Bar" })).toBe("accepted as 0,3 600,3")
    })
})

test("55,21 is said to be read as one number, and is two where the second is asked for", () => {
    const [putty, interval] = [fixture("putty.csv"), "2s"]
    expect(notes(putty, { interval })).toContain('read "55,21" as one number; if it is two, give --separator comma')
    expect(values(putty, { interval, column: 2 })).toEqual([21, 21, 22, 22, 23, 23])
    expect(values(putty, { interval, column: 1, separator: "comma" })[0]).toBe(55)
    expect(read(putty, { interval, decimal: "comma" })).toMatchObject({ notes: [], values: { 0: 55.21 } })
})

describe("lines with different labels", () => {
    test("are not mixed, and one label can be chosen", () => {
        const log = fixture("serial-lines-apart.txt")
        expect(refusal(log)).toContain('several sensors: "Temperature", "Humidity"')
        expect(trace(log, { column: "Temperature" })).toBe("0,20.5 2,21.5 4,22.5 6,23.5 8,24.5 10,25.5")
        expect(values(log, { where: "2=Temperature:" })).toHaveLength(6)
        expect(refusal(log, { where: "2=Pressure" })).toContain("no row with 2=Pressure")
    })

    test.each([
        ["10:00:01 Soil moisture: 500 / 10:00:02 Air temp: 20 / 10:00:11 Soil moisture: 501 / 10:00:12 Air temp: 21"],
        ["[10:00:01] soil=500 / [10:00:02] air=20 / [10:00:11] soil=501 / [10:00:12] air=21"],
        ["10:00:01,soil,500 / 10:00:02,air,20 / 10:00:11,soil,501 / 10:00:12,air,21"],
        ["time,what,v / 10:00:01,soil,500 / 10:00:02,air,20 / 10:00:11,soil,501 / 10:00:12,air,21"],
        ["Soil: 500 / Air: 20 / Soil: 501 / Air: 21", "10s"],
    ])("%s", (log, interval = undefined) => {
        expect(refusal(log, { interval })).toContain("several sensors")
        expect(trace(log, { interval, column: "air" })).toBe("0,20 10,21")
    })

    test("a heater's on and off are no labels", () => {
        expect(values("time,heater,t / 10:00,on,18 / 10:10,off,20 / 10:20,on,18 / 10:30,off,20")).toHaveLength(4)
    })

    test("degrees and per cent in one column are refused", () => {
        expect(refusal("time,v / 10:00,20 °C / 10:10,50 %")).toContain("the unit changes")
    })
})

describe("units and scales", () => {
    const days = "date,TG,UG / 2024-01-01,42,91 / 2024-01-02,55,92"

    test("a scale in the preamble holds for its own column", () => {
        expect(values(fixture("tenths.txt"), { column: "TG" })).toEqual([4.2, 5.5, 3.1, 1.8, 4.7])
        expect(values(fixture("tenths.txt"), { column: "UG" })[0]).toBe(91)
        expect(notes(fixture("tenths.txt"), { column: "TG" })).toContain("steps of 0.1")
        expect(weatherOf(fixture("tenths.txt")).weather(0).temperature).toBe(4.2)
    })

    test.each([
        [`TG = mean temperature (tenths of degrees C) / ${days}`, 4.2],
        [`24-28 TG : mean temperature in 0.1 °C / ${days}`, 4.2],
        [`# TG: air temperature (degrees Fahrenheit) / ${days}`, 5.555556],
        [`Temperatures are in hundredths of a degree / ${days.replace("TG", "Temp")}`, 0.42],
        [days.replace("TG", "Temp (1/10 °C)"), 4.2],
        [days.replace("TG", "temp_x10"), 4.2],
        [`TG = temperature (resolution in 0.1 °C) / ${days}`, 42],
        [`TG = temperature in 0.1 m height / ${days}`, 42],
        [`TG = temperature in 0.1 °C / ${days.replace("42", "4.2")}`, 4.2],
    ])("%s", (log, first) => expect(values(log, { column: 2 })[0]).toBe(first))

    test("weather with no stated unit says what was assumed, and with one says nothing", () => {
        const lcd = fixture("lcd-fahrenheit.csv")
        expect(weatherOf(lcd).notes.join()).toMatch(/took "HourlyDryBulbTemperature" to be in °C.*unit: F/)
        const told = weatherOf(lcd, { temperature: { column: 4, unit: "F" } })
        expect(told.weather(0)).toMatchObject({ temperature: expect.closeTo(-1.11), humidity: 80 })
        expect(told.notes.join()).not.toContain("took")
    })
})

describe("typical years", () => {
    test("an EPW file needs no options", () => {
        expect(trace(fixture("year.epw"), { column: 7 })).toMatch(/^0,3.1 3600,3.2 /)
        expect(weatherOf(fixture("year.epw")).weather(3600)).toEqual({ temperature: 3.2, humidity: 82, sun: 0 })
    })

    test("an EPW file's months follow each other, whatever their years", () => {
        const text = String(fixture("year.epw"))
            .replace("1999,1,1,1,", "1999,1,31,23,")
            .replace("1999,1,1,2,", "1999,1,31,24,")
            .replace(/1999,1,1,(\d)/g, (_, hour) => `1986,2,1,${hour - 2}`)
            .replace(",3.4,", ",99.9,")
        expect(trace(text, { column: 7 })).toBe("0,3.1 3600,3.2 7200,3.3 14400,3.5 18000,3.6")
    })

    test.each([
        "time(UTC),T2m,RH,G(h),Gb(n),IR(h) / 20070131:2300,1,2,3,9,9 / 20150201:0000,4,5,6,9,9",
        "Date (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),GHI source,GHI uncert (%),Dry-bulb (C),Dry-bulb source,Dew-point (C),RHum (%),RHum uncert (code) / 01/31/1998,24:00,9,3,1,0,1,A,9,2,7 / 02/01/1985,01:00,9,6,1,0,4,A,9,5,7",
        "Year,Month,Day,Hour,Minute,Clearsky GHI,GHI,Solar Zenith Angle,Temperature,Relative Humidity / 2009,1,31,23,30,9,3,9,1,2 / 2004,2,1,0,30,9,6,9,4,5",
    ])("%s", log => {
        expect(weatherOf(log).weather(3600)).toEqual({ temperature: 4, humidity: 5, sun: 6 })
    })

    test("a real New Year is left as it is", () => {
        expect(notes("time,t / 2023-12-31 23:00,1 / 2024-01-01 00:00,2")).toBe("")
    })

    test("a legend under the table is left out, with an interval too", () => {
        expect(values(fixture("pvgis-footer.csv"), { column: "T2m", interval: "1h" })).toHaveLength(6)
    })
})

describe("a clock that resets", () => {
    test.each([{}, { sort: true }])("gives its stretches end to end: %o", more => {
        const options = { column: 2, timeUnit: "ms", ...more }
        expect(trace(fixture("millis-resets.csv"), options)).toBe(
            "0,20.5 600,20.25 1200,20 1800,19.75 2400,25 3000,25.25 3600,25.5 4200,30",
        )
        expect(notes(fixture("millis-resets.csv"), options)).not.toContain("--sort")
    })

    test("is named where its unit is not known", () => {
        expect(refusal(fixture("millis-resets.csv"), { column: 2 })).toMatch(/reset at line 5.*--time-unit/)
    })

    const log = (...times) => `time,t / ${times.map((time, row) => `${time},${row}`).join(" / ")}`
    const minutes = (...rests) => log(...rests.map(rest => `2024-03-15 10:${rest}`))

    test("to the moment that the sketch was compiled is not sorted", () => {
        const text = minutes("00:05", "01:05", "02:05", "03:05", "00:07", "01:07", "02:07")
        expect(trace(text)).toBe("0,0 60,1 120,2 180,3 240,4 300,5 360,6")
    })

    test("and is then set again goes on in true time", () => {
        const text = log(
            "2024-03-15 10:00",
            "2024-03-15 10:01",
            "1970-01-01 00:00",
            "1970-01-01 00:01",
            "2024-03-15 10:05",
        )
        expect(trace(text)).toBe("0,0 60,1 120,2 180,3 300,4")
    })

    test("is told from two exports in the wrong order, and from two logs of one time", () => {
        expect(values(minutes("30", "40", "50", "00", "10", "20"))).toEqual([3, 4, 5, 0, 1, 2])
        expect(refusal(minutes("00", "10", "20", "00", "10", "20"))).toMatch(/goes back(?!.*--sort).*two logs/)
    })
})

test("a table that begins too late names the limit", () => {
    expect(refusal(`${"note / ".repeat(1001)}time,t / 10:00,1`)).toContain("in the first 1000")
})

test.each(["utf8", "utf16le"])("a file of several blocks loses no row, letter or quoted line end in %s", encoding => {
    const rows = Array.from({ length: 40_000 }, (_, row) => `${row},"é°\r\n温度",${row % 97} °C\r\n`)
    const series = read(Buffer.from(`\ufeffseconds,remark,t\r\n${rows.join("")}`, encoding), { column: "t" })
    expect(series.notes).toEqual([])
    expect([...series.values]).toEqual(rows.map((_, row) => row % 97))
})
