import iconv from "iconv-lite"
import { DateTime } from "luxon"
import { expect, test } from "vitest"
import { readSeries } from "../../../tools/logs/index"
import { seededRandom } from "../../../support/random"
import { scratchLog } from "./support"

const { read } = scratchLog()

test.each([
    ["title-and-am-pm.csv", "Temp"],
    ["semicolons-decimal-comma.txt", "Temp"],
    ["latin-1-day-first.csv", "T"],
    ["padded-no-header.txt", 8],
    ["fahrenheit-in-header.csv", "Temp"],
    ["entities.csv", "sensor.shed_temperature"],
    ["numbered-fields.csv", "field1"],
    ["no-header.csv", 2],
])("%s gives the same six readings", (file, column) => {
    const { seconds, values } = readSeries(`test/tools/logs/fixtures/${file}`, { column })
    expect([...seconds]).toEqual([0, 600, 1200, 1800, 2400, 3000])
    expect([...values]).toEqual([19.25, 20.5, 21.125, -1.5, 22, 23.75])
})

test("any mix of dialects gives the readings that were written", () => {
    const random = seededRandom(7)
    const pick = items => items[Math.floor(random() * items.length)]
    for (let run = 0; run < Number(process.env.LOG_RUNS ?? 400); run++) {
        const separator = pick([",", ", ", ";", "\t", "|", " ", "   "])
        const mark = pick([".", ","])
        const date = pick(["yyyy-MM-dd", "dd.MM.yyyy", "M/d/yyyy", "dd/MM/yy", "dd-MMM-yyyy", "yyyyMMdd", "yyyy/MM/dd"])
        const clock = pick(["HH:mm", "HH:mm:ss", "h:mm:ss a", "HH:mm:ss.SSS", "HH:mm:ssZZ"])
        const formats = pick([
            [`${date} ${clock}`],
            [date, clock],
            [date, "HHmm"],
            ["X"],
            ["x"],
            ["yyyy-MM-dd'T'HH:mm:ss'Z'"],
        ])
        const hasHeader = random() < 0.8
        const unit = hasHeader ? pick(["°C", "°F"]) : "°C"
        const unitPlace = hasHeader ? pick(["name", "row", "cell"]) : "none"
        const hasCounter = random() < 0.3
        const quotesAll = random() < 0.2
        const written = cell =>
            quotesAll || (cell.includes(separator.trim() || "\t") && separator.trim()) ? `"${cell}"` : cell

        const start = DateTime.utc(2025, 1 + Math.floor(random() * 12), 1 + Math.floor(random() * 27), 22)
        const step = pick([1800, 3600])
        const readings = Array.from({ length: 6 + random() * 30 }, () => Math.round(random() * 80 - 20) / 2)
        const rows = readings.map((celsius, index) => [
            ...(hasCounter ? [String(index + 1)] : []),
            ...formats.map(format => start.plus({ seconds: index * step }).toFormat(format, { locale: "en-US" })),
            (unit === "°F" ? celsius * 1.8 + 32 : celsius).toFixed(2).replace(".", mark) +
                (unitPlace === "cell" ? unit : ""),
            String(40 + index),
        ])
        if (random() < 0.3) rows.reverse()
        const before = [...(hasCounter ? ["No"] : []), ...(formats.length === 2 ? ["Date", "Time"] : ["Timestamp"])]
        if (unitPlace === "row") rows.unshift([...before.map(() => "-"), unit, "%"])
        if (hasHeader) rows.unshift([...before, unitPlace === "name" ? `Temp(${unit})` : "Temp", "RH"])
        const title = pick([[], [], ["Bed 3, north side", ""], ["# Serial: 1234", "# Started: 2025-01-01 08:00"]])
        const footer = pick([[], [""], ["", "End of data"]])
        const text = [...title, ...rows.map(cells => cells.map(written).join(separator)), ...footer].join(
            pick(["\n", "\r\n", "\r"]),
        )
        const encoding = pick([
            "utf-8",
            "utf-16le",
            "utf-16be",
            "utf-32le",
            "windows-1252",
            "macintosh",
            "cp850",
            "shift_jis",
            "gb18030",
        ])
        const bytes = iconv.encode(pick([text, text.toUpperCase(), text.toLowerCase()]), encoding, {
            addBOM: random() < 0.5,
        })

        // Blanks part a date from its time, and so shift a column's number.
        const parted = separator.startsWith(" ") && !quotesAll && formats[0].includes(" ") ? 1 : 0
        let outcome
        try {
            const series = read(bytes, { column: hasHeader ? "temp" : before.length + 1 + parted })
            outcome = [[...series.seconds], [...series.values].map(value => value + 0)]
        } catch (error) {
            outcome = error.message
        }
        expect
            .soft(outcome, `${encoding}\n${text.replace(/\r\n?/g, "\n").slice(0, 260)}`)
            .toEqual([readings.map((_, index) => index * step), readings.map(value => value + 0)])
    }
})
