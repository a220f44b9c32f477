import { existsSync, readFileSync } from "node:fs"
import { describe, expect, test } from "vitest"
import { readColumns, readSeries, sampleAt } from "../../../tools/logs/index"

const folder = "../shared/logs"
const isPresent = existsSync(`${folder}/expected.json`)
if (!isPresent) console.warn(`skipping the tests on real loggers' files: ${folder} is absent`)

describe.skipIf(!isPresent)("real loggers' files", () => {
    const cases = isPresent ? JSON.parse(readFileSync(`${folder}/expected.json`, "utf8")) : []
    for (const { file, column, ...expected } of cases) {
        test(`${file} needs no option but the column`, () => {
            const { values, seconds, stepSeconds } = readSeries(`${folder}/${file}`, { column })
            expect([values.length, seconds[0]]).toEqual([expected.samples, 0])
            expect([values[0], values.at(-1), Math.min(...values), Math.max(...values)]).toEqual([
                expected.first,
                expected.last,
                expected.min,
                expected.max,
            ])
            expect(stepSeconds).toBeCloseTo(expected.medianStepSeconds, 0)
        })
    }

    test("Home Assistant's unstated °F is pointed out, and its quiet spells are no gaps", () => {
        const series = readSeries(`${folder}/home-assistant-history.csv`, { column: "sensor.fridge_temperature" })
        expect(series.notes.join()).toContain("--unit F")
        expect(series.gaps).toEqual([])
    })

    test("ThingSpeak's night is silent, and its uneven steps are not", () => {
        const series = readSeries(`${folder}/thingspeak-feeds.csv`, { column: "field1" })
        expect(series.gaps).toHaveLength(2)
        for (const gap of series.gaps) expect(sampleAt(series, gap.toSeconds - 60)).toBeUndefined()
    })

    test("every column of the weather station's file is free of missing-value codes", () => {
        const columns = Array.from({ length: 21 }, (_, index) => ({ column: index + 2 }))
        for (const { values } of readColumns(`${folder}/jena-roof-10min.csv`, {}, columns))
            expect(Math.min(...values)).toBeGreaterThan(-50)
    })
})
