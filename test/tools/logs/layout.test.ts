import { parse } from "csv-parse/sync"
import { describe, expect, test } from "vitest"
import { listColumns, readColumns } from "../../../tools/logs/index"
import { rowsOf } from "../../../tools/logs/rows"
import { seededRandom } from "../../../support/random"
import { scratchLog } from "./support"

const { save, read, trace, refusal } = scratchLog()
const A = "2024-03-15 10:00"
const B = "2024-03-15 10:10"
const rows = `${A},1.5,40 / ${B},2,41`

describe("finding the table", () => {
    test.each([
        `time|temp|rh / ${A}|1.5|40 / ${B}|2|41`,
        `| time | temp | rh | / |---|---|---| / | ${A} | 1.5 | 40 | / | ${B} | 2 | 41 |`,
        `sep=; / time;temp;rh / ${A};1,5;40 / ${B};2;41`,
        `time\ttemp\trh / ${A}\t1,5\t40 / ${B}\t2\t41`,
        `timestamp temp rh / ${A} 1,5 40 / ${B} 2 41`,
        `date time temp (°C) rh (%) / ${A} AM 1.5 40 / ${B} AM 2 41`,
        `Date Time         Temp of air   Rel. humidity / ${A}  1.5           40 / ${B}  2             41`,
        `Date Time Temp (°C) RH / ${A} 1.5 40 / ${B} 2 41`,
        `time, temp, rh, / "${A}" , "1,5", 40, / "${B}" , 2, 41,`,
        `# logger 7 / # time,temp,rh / ${rows}`,
        `Bed 3, north; 2024 /  / Serial,1234 / Start,${A} / Interval,10,min / ,, / time,temp,rh / ${rows}`,
        `2024-03-20 / time,temp,rh / ${rows}`,
        `Exported,Serial,Rate / 2024-03-20 08:00,1234,10 /  / time,temp,rh / ${rows}`,
        `"TOA5","Shed","CR300" / "TIMESTAMP","Temp","RH" / "TS","Deg C","%" / "","Avg","Smp" / ${rows}`,
        `,Inside, / time,temp,rh / ${rows}`,
        `time,temp,rh / ${rows} / ,, / Average,1.75,40.5 / 2 rows exported / Printed ${A}`,
        `time,temp,rh / ${A},1.5,40 / Logger restarted / # note / time,temp,rh / ${B},2,41`,
        `time,temp,note / ${A},1.5,"two\nlines, and ""quotes""" / ${B},2,5" of rain`,
        `"time","temp" / "1",${A},1.5 / "2",${B},2`,
        `"time,""temp"",rh" / "${A},""1,5"",40" / "${B},2,41"`,
        `time,temp,rh / \x1b[32m${A}\x1b[0m,1.5,40 / \0\0\0\0${B},2,41`,
    ])("%j", text => {
        expect(trace(text, { column: "temp" })).toBe("0,1.5 600,2")
    })

    test("a header may stand below hundreds of lines of metadata", () => {
        const metadata = Array.from({ length: 300 }, (_, index) => `Setting ${index},${index}`).join("\n")
        expect(trace(`${metadata} / time,temp,rh / ${rows}`, { column: "temp" })).toBe("0,1.5 600,2")
    })

    test("a column may begin only far down the file", () => {
        const early = Array.from({ length: 1500 }, (_, index) => `${1710000000 + index},1,`).join("\n")
        expect(trace(`time,a,b / ${early} / 1710002000,1,7`, { column: "b" })).toBe("0,7")
    })

    test("a last row that a power cut ended early is left out", () => {
        const series = read(Buffer.from(`time,temp,rh\n${A},21.5,40\n${B},22.5,41\n2024-03-15 10:20,2`), {
            column: "temp",
        })
        expect([...series.values]).toEqual([21.5, 22.5])
        expect(series.notes.join()).toContain("cut short")
    })

    test.each([
        [`time,temp / ${A},21,5 / ${B},22,5`, /:2: .*"21,5" may be one number/],
        [`time,temp,rh / ${A},21,40 / ${B},22,5,41`, /:3: .*"22,5" may be one number/],
        [`time,temp,rh / ${A},21,5,40 / ${B},22,41`, /:2: .*"21,5" may be one number/],
        [`time temp rh / ${A} 1 40 / ${B} 41 / ${B} 1 40`, /:3: .*blanks do not show which/],
        [`time,temp,rh / ${rows} / time,rh,temp / 2024-03-15 10:20,40,3`, /:4: a different header/],
        [`time,temp,rh / ${rows} / time,temp (°F),rh / 2024-03-15 10:20,40,3`, /:4: a different header/],
        ["", /is empty/],
        ["time,temp", /no rows with readings/],
        ['[{"time": 1}]', /JSON/],
    ])("%j is refused", (text, message) => {
        expect(refusal(text, { column: "temp" })).toMatch(message)
    })

    test("a file past the limits is refused", () => {
        expect(refusal("1\n".repeat(3_000_001))).toContain("limit of 3000000 lines")
        expect(refusal(`time,temp / ${"1,".repeat(20_000)}`)).toMatch(/:2: .*limit of 20000 characters/)
    })

    test("cells are split as csv-parse splits them", () => {
        const random = seededRandom(1)
        const pieces = ["a", "1", ",", '"', "\n", " x", ";"]
        const cell = () => `<${Array.from({ length: random() * 5 }, () => pieces[Math.floor(random() * 7)]).join("")}>`
        const written = text => (/[",\n]/.test(text) || random() < 0.3 ? `"${text.replaceAll('"', '""')}"` : text)
        const text = Array.from({ length: 300 }, () => [cell(), "", cell()].map(written).join()).join("\n")
        expect([...rowsOf([text], ",")].map(row => row.cells)).toEqual(parse(text))
    })
})

describe("choosing a column", () => {
    const wide = `Time,T (degC),Tdew (degC),Soil_Moisture,Feuchte außen,Light 1,Light 2 / ${A},1,2,3,4,5,6`

    test.each([
        ["T", 1],
        ["t (DEGC)", 1],
        ["Td", 2],
        ["soil moisture", 3],
        ["SoilMoist", 3],
        ["feuchte auß", 4],
        [6, 5],
        ["7", 6],
    ])("%j", (column, value) => {
        expect(read(wide, { column }).values[0]).toBe(value)
    })

    test.each([
        ["Light", /fits several columns: 6 "Light 1", 7 "Light 2"/],
        ["Soil_Mositure", /did you mean "Soil_Moisture"/],
        [8, /no column "8"; the columns are 1 "Time"/],
        [0, /no column "0"/],
        [1, /holds the time/],
        [undefined, /several columns have readings.*--column/],
    ])("%j is refused, with the choices", (column, message) => {
        expect(refusal(wide, { column })).toMatch(message)
    })

    test("the only column of readings needs no name", () => {
        expect(trace(`#,time,temp,note / 1,${A},5,ok`)).toBe("0,5")
    })

    test("the rows of several sensors are never mixed", () => {
        const long = name => `time,${name},value / ${A},bed,1 / ${A},roof,7 / ${B},bed,2 / ${B},roof,8`
        for (const name of ["sensor", "whatever"]) {
            expect(refusal(long(name))).toContain(`--where ${name}=bed`)
            expect(trace(long(name), { column: "roof" })).toBe("0,7 600,8")
            expect(trace(long(name), { where: `${name}=Bed` })).toBe("0,1 600,2")
        }
    })

    test("an entity is found by its name, with or without its domain, and an attribute by its column", () => {
        const history = `entity_id,state,last_changed,current_temperature / climate.a,heat,${A},17 / sensor.bed,1,${A} / sensor.bed_2,2,${A}`
        expect(
            ["sensor.bed", "SENSOR.BED_2", "bed", "current", "climate.a"].map(column => trace(history, { column })),
        ).toEqual(["0,1", "0,2", "0,1", "0,17", "0,17"])
        expect(refusal(history, { column: "sensor." })).toContain("fits several sensors")
        expect(refusal(history, { column: "state" })).toContain("several sensors")
    })

    test("a short last row of a ragged file is whole", () => {
        const history = `entity_id,state,last_changed,x\n${`climate.a,heat,${A},17\n`.repeat(9)}sensor.b,1,${A}\nsensor.b,2,${B}`
        expect(trace(Buffer.from(history), { column: "sensor.b" })).toBe("0,1 600,2")
    })

    test("columns read together share their second 0", () => {
        const file = save(`time,a,b / ${A},,50 / ${B},2,59`)
        const [a, b] = readColumns(file, {}, [{ column: "a" }, { column: "b", unit: "F" }])
        expect([[...a.seconds], [...b.seconds], [...b.values]]).toEqual([[600], [0, 600], [10, 15]])
        expect(listColumns(file)).toEqual([["time"], ["a"], ["b"]])
    })
})
