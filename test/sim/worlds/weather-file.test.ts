import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, expect, test } from "vitest"
import { packageRoot } from "../../../tools/compile/compile"
import { recordedWeather, type WeatherColumns } from "../../../sim/worlds/weather-file"

const HOUR = 3600
const folder = mkdtempSync(join(tmpdir(), "weensy-weather-"))
afterAll(() => rmSync(folder, { recursive: true }))

/** A row an hour. */
function read(header: string, rows: string[], columns: WeatherColumns = {}, skipSeconds = 0) {
    const file = join(folder, "weather.csv")
    const lines = rows.map((row, hour) => `${new Date(Date.UTC(2024, 4, 20, hour)).toISOString()},${row}`)
    writeFileSync(file, [...(header ? [`time,${header}`] : []), ...lines].join("\n"))
    return recordedWeather(file, columns, {}, skipSeconds)
}

test("the usual columns are found, and those that only sound like them are not", () => {
    const header = "dew_point_temp,Indoor Temperature,temperature_2m (°F),relative_humidity_2m (%),shortwave_radiation"
    const { weather, notes } = read(header, ["1,2,50,60,100", "1,2,68,80,300"])
    expect(weather(HOUR / 2)).toEqual({ temperature: 15, humidity: 70, sun: 200 })
    expect(notes.join()).not.toContain("found no")
})

test("what is missing is assumed, and said", () => {
    const { weather, notes } = read("Temp", ["5", "6"])
    expect(weather(0)).toEqual({ temperature: 5, humidity: 70, sun: 0 })
    expect(notes.join()).toMatch(/no humidity.*no sun/)
})

test("columns may be given by number, and scaled", () => {
    const { weather } = read("", ["5,1150", "6,0"], { temperature: 2, sun: { column: 3, scale: "0=0,115=1" } })
    expect(weather(0)).toMatchObject({ temperature: 5, sun: expect.closeTo(10) })
})

test("what cannot be known, or cannot be weather, is refused with the key that settles it", () => {
    expect(() => read("", ["5,1", "6,0"])).toThrow(/no header.*columns:/)
    expect(() => read("Pressure", ["5", "6"])).toThrow("no temperature among")
    expect(() => read("Temp 1,Temp 2", ["5,1", "6,0"])).toThrow('could be "Temp 1" or "Temp 2"')
    expect(() => read("Temp,Sun", ["5,45000", "6,0"])).toThrow(/45000.*W\/m².*scale/)
    expect(() => read("Temp", ["5", "6"], {}, 3 * HOUR)).toThrow("skipHours is past its end")
})

test("past its end a file repeats by whole days, and a gap is bridged", () => {
    const { weather } = read(
        "Temp",
        Array.from({ length: 30 }, (_, hour) => (hour > 5 && hour < 20 ? "" : `${hour}`)),
    )
    expect([12, 27, 31, 49].map(hour => weather(hour * HOUR).temperature)).toEqual([12, 27, 7, 1])
})

const logs = join(packageRoot, "../shared/logs")
test.skipIf(!existsSync(logs))("real weather files need no settings (skipped where ../shared/logs is absent)", () => {
    for (const [name, seconds, low, high] of [
        ["jena-roof-10min.csv", 0, 15, 25],
        ["uscrn-hourly-cold-week.txt", 18 * HOUR, -22, -10],
        ["uscrn-hourly-hot-week.txt", 12 * HOUR, 25, 36],
    ] as const) {
        const { weather, notes } = recordedWeather(join(logs, name), {}, {}, 0)
        const noon = weather(seconds)
        expect(noon.temperature > low && noon.temperature < high && noon.sun > 300 && noon.humidity > 10, name).toBe(
            true,
        )
        expect(notes.join()).not.toContain("found no")
    }
})
