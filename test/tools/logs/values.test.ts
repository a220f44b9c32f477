import { describe, expect, test } from "vitest"
import { scratchLog } from "./support"

const { read, refusal } = scratchLog()
const log = (name, cells, separator = ";") =>
    [`time${separator}"${name}"`, ...cells.map((cell, index) => `2024-03-15 10:0${index}${separator}"${cell}"`)].join(
        "\n",
    )
const values = (name, cells, options = {}, separator = ";") => [...read(log(name, cells, separator), options).values]

describe("numbers", () => {
    test.each([
        ["1.234,5", 1234.5],
        ["1,234.5", 1234.5],
        ["1\u00a0234,5", 1234.5],
        ["1'234.5", 1234.5],
        ["1,234,567", 1234567],
        ["1.234.567", 1234567],
        ["0,125", 0.125],
        ["−3,5", -3.5],
        ["3.5-", -3.5],
        ["(3.5)", -3.5],
        ["+7", 7],
        [".5", 0.5],
        ["1,5E+02", 150],
        ["２１．５", 21.5],
        ["45 %", 45],
        ["120 W/m²", 120],
    ])("%s is %d", (cell, value) => {
        expect(values("x", [cell])).toEqual([value])
    })

    test("three digits after a mark are settled by the column, the unit or the separator", () => {
        expect(values("lux", ["1,250", "2,5"], {}, "\t")).toEqual([1.25, 2.5])
        expect(values("lux", ["1,250", "2.5"], {}, "\t")).toEqual([1250, 2.5])
        expect(values("Temp (°C)", ["7,870"], {}, ",")).toEqual([7.87])
        expect(values("Temp (°C)", ["7.870"])).toEqual([7.87])
        expect(values("x", ["7,870"])).toEqual([7.87])
        expect(read(log("x", ["7,870"])).notes.join()).toContain("--decimal point")
        expect(values("x", ["7.870"], {}, ",")).toEqual([7.87])
        expect(read("time;lux;x / 2024-03-15 10:00;1.250;2,5", { column: "lux" }).values[0]).toBe(1250)
    })

    test.each([
        [["1,250"], ","],
        [["1,250"], "\t"],
        [["1.250"], ";"],
        [["1,020", "950"], ";"],
    ])("%j beside %j is asked about", (cells, separator) => {
        expect(refusal(log("lux", cells, separator))).toMatch(
            /:2: "1.\d+" is ambiguous.*--decimal point or --decimal comma/,
        )
    })

    test("the user's decimal mark holds for every cell", () => {
        expect(values("lux", ["1,020", "950"], { decimal: "point" })).toEqual([1020, 950])
        expect(refusal(log("x", ["2,5"]), { decimal: "point" })).toContain("no number with a decimal point")
    })

    test.each(["2l.5", "21.5x", "1.2.3", "<5", "0x1F", "21 22", "1e999", "12:30"])(
        "%s stops the reading at its line",
        cell => {
            expect(refusal(log("x", [20, cell, 22]))).toMatch(/:3: .*--missing.*--skip-bad-rows/)
            expect(values("x", [20, cell, 22], { missing: cell })).toEqual([20, 22])
        },
    )

    test("a scale maps raw counts, falling or rising", () => {
        expect(values("soil", [560, 470, 380], { scale: "560=0,380=100" })).toEqual([0, 50, 100])
        expect(refusal(log("soil", [1]), { scale: "1=0,1=5" })).toContain("different raw values")
    })
})

describe("missing readings", () => {
    test.each([
        "",
        "NaN",
        "nan",
        "N/A",
        "NA",
        "null",
        "--",
        "--.-",
        "#N/A",
        "#DIV/0!",
        "unavailable",
        "Fehler",
        "-9999",
        "-9999,0",
        "-999.9",
        "-99",
        "-99.000",
        "9999",
        "999.9",
        "-127",
        "-- °C",
    ])("%j is left out, with a note", cell => {
        const series = read(log("Temp (°C)", [-20, cell, 22]))
        expect([...series.values, ...series.seconds]).toEqual([-20, 22, 0, 120])
        expect(series.notes.join()).toContain(":3: ")
    })

    test("a code is a reading where real readings come near it", () => {
        expect(values("rssi", [-95, -99, -80])).toEqual([-95, -99, -80])
        expect(values("p", [998.7, 999.9, 999])).toEqual([998.7, 999.9, 999])
        expect(values("rh", [20, 99, 99.9])).toEqual([20, 99, 99.9])
    })

    test("the user can add a code, or keep one", () => {
        expect(values("t", [20, "85.00", 21], { missing: [85] })).toEqual([20, 21])
        expect(values("t", [20, -99], { keep: -99 })).toEqual([20, -99])
    })

    test("a column with no readings is refused", () => {
        expect(refusal(log("t", [-9999, -9999]))).toContain('"t" has no readings, only cells such as "-9999"')
    })
})

describe("units", () => {
    test.each([
        "Temp (°F)",
        "Temp, °F (S/N: 1)",
        "temp_f",
        "TempF",
        "tempf",
        "TEMP F",
        "T [degF]",
        "Air (deg. F)",
        "Temperature_Fahrenheit",
        "Temp(℉)",
        "Temp (ºF)",
        "Temp (*F)",
        "Temp (Â°F)",
        "Temp (\ufffdF)",
        "Temp (?F)",
        "Outdoor (F)",
        "temp_f_avg",
        "Temp F (S/N: 1)",
        "Temp （°F）",
        "AirTempDegF",
    ])("%s is converted", name => {
        expect(read(log(name, [50]))).toMatchObject({ values: Float64Array.of(10), unit: "°C" })
    })

    test.each([
        "Temp (°C)",
        "channel_f",
        "Temp of roof",
        "Temperature of",
        "RH (%)",
        "Colour (K)",
        "Temp, °C (LBL: F)",
        "field1",
        "Temp off",
    ])("%s is not", name => {
        expect(values(name, [50])).toEqual([50])
    })

    test("a unit may stand in the cell, in a row or column of its own, or above the table", () => {
        expect(values("t", ["50 °F", "11°C", "53.6F"])).toEqual([10, 11, 12])
        expect(read("time,a,b / ,°F,% / 2024-03-15 10:00,50,1", { column: "a" }).values[0]).toBe(10)
        expect(read("time,value,unit / 2024-03-15 10:00,50,F").values[0]).toBe(10)
        expect(read("Temperature unit: Fahrenheit / time,temp / 2024-03-15 10:00,50").values[0]).toBe(10)
        expect(read("Unit,F / time,temp / 2024-03-15 10:00,50").values[0]).toBe(10)
    })

    test("kelvin becomes °C too", () => {
        expect(values("T (K)", [293.15])).toEqual([20])
    })

    test("a temperature with no unit is left alone, with a note if it looks like °F", () => {
        const series = read(log("temperature", [77]))
        expect([series.values[0], series.unit]).toEqual([77, undefined])
        expect(series.notes.join()).toContain("--unit F")
        expect(values("temperature", [77], { unit: "F" })).toEqual([25])
    })

    test("units that are mixed beyond repair are refused", () => {
        expect(refusal(log("light", ["900 lx", "1.2 klx"]))).toContain('changes from "lx" to "klx"')
        expect(refusal(log("t", ["50 °F", "51"]))).toMatch(/:3: "51" has no unit/)
    })
})
