import { existsSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { generatedDay, record, riseOf, thermostat } from "../../../bench/support/logged-worlds"
import { seededRandom } from "../../../support/random"
import { packageRoot } from "../../../tools/compile/compile"
import { readColumns } from "../../../tools/logs"
import { fitOf, named, POT, POT_COLUMNS, POT_DAY, replayErrors, scratchFit } from "./support"

const { fit } = scratchFit()
const potRows = [...record(POT_DAY)]
const missOf = (text, truth = POT as object) =>
    Math.abs(riseOf(text, { heater: 1 }, 4).temperature / riseOf(truth, { heater: 1 }, 4).temperature - 1)
const sensorPart = (name, unit = "°C") => ({ name, unit, max: 100 })
const outputPart = (name, watts = 0, hasLevels = false) => ({ name, watts, hasLevels })

describe("a world whose truth is known", () => {
    test("is found again with nothing added, in the firmware's watts", () => {
        const parts = { sensors: [sensorPart("temperature")], outputs: [outputPart("heater", 300)] }
        const { world, isGood, text } = fit(potRows, {}, parts)
        expect(Object.keys(world)).toEqual(["masses", "links", "outputs", "sensors", "room"])
        expect(Object.keys(world.masses)).toEqual(["temperature"])
        expect(world.masses.temperature.joulesPerKelvin / 40_000).toBeCloseTo(1, 1)
        expect(world.links[0][2]).toBeCloseTo(5, 0)
        expect(world.outputs).toEqual({ heater: { into: "temperature", watts: 300 } })
        expect(world.room).toBeCloseTo(18, 0)
        expect(isGood).toBe(true)
        expect(text).not.toContain("Assumed")
    })

    test("says so where it has to assume the watts", () => {
        expect(fit(potRows).text).toContain("Assumed that heater has 100 W")
    })

    test.each([2, 5, 12])("a day under a thermostat foretells four hours at full power: seed %i", seed => {
        const day = generatedDay(seed)
        const rows = [...record(day)]
        const { text, errors } = fit(rows, { ...POT_COLUMNS, room: "room" in rows[0] ? "room" : undefined })
        expect(missOf(text, day.world)).toBeLessThan(0.03)
        expect(replayErrors(text, rows, ["temperature"])[0]).toBeLessThan(1.2 * errors[0] + 0.02)
    })

    test("two probes and two outputs that affect each other", () => {
        const world = {
            room: 22,
            masses: { beer: 60_000, air: 8000 },
            links: [
                ["beer", "air", 6],
                ["air", "room", 2],
            ],
            outputs: { belt: { into: "beer", watts: 40 }, fridge: { into: "air", watts: -80 } },
            sensors: { beer: { in: "beer" }, air: { in: "air" } },
        }
        const control = (_, __, seconds) => ({
            belt: Number(seconds % 18_000 < 7200),
            fridge: Number(seconds % 4200 < 1500),
        })
        const rows = [...record({ ...POT_DAY, world, control })]
        const options = {
            sensors: named("beer", "air"),
            outputs: named("belt", "fridge"),
            watts: new Map([["belt", 40]]),
        }
        const fitted = fit(rows, options)
        expect(fitted.world.outputs.fridge.into).toBe("air")
        expect(fitted.world.outputs.fridge.watts / -80).toBeCloseTo(1, 1)
        expect(Math.max(...replayErrors(fitted.text, rows, ["beer", "air"]))).toBeLessThan(0.04)
    })

    test("a fan is a link to the room, and not a cooler", () => {
        const world = { ...POT, outputs: { ...POT.outputs, fan: { link: ["water", "room", 20] } } }
        const control = (_, __, seconds) => ({
            heater: Number(seconds % 14_400 < 9000),
            fan: Number(seconds % 6000 < 900),
        })
        const options = { ...POT_COLUMNS, outputs: named("heater", "fan"), watts: new Map([["heater", 300]]) }
        const { link } = fit(record({ ...POT_DAY, world, control }), options).world.outputs.fan
        expect(link).toEqual(["temperature", "room", expect.closeTo(20, 0)])
    })

    test.each([
        [
            "a sump",
            { pump: { from: "pit", litresPerMinute: 20 } },
            [{ into: "pit", litresPerMinute: 3 }],
            undefined,
            70,
            20,
        ],
        ["a bed", { pump: { into: "pit", litresPerMinute: 2 } }, [], "3h", 35, 60],
        ["a tank that runs over", { pump: { into: "pit", litresPerMinute: 8 } }, [], "1h", 30, 99.9],
    ])("%s and its pump", (_, outputs, upsets, drains, on, off) => {
        const world = {
            tanks: { pit: { litres: 200, drains } },
            outputs,
            upsets,
            sensors: { level: { levelIn: "pit" } },
        }
        const control = thermostat("pump", "level", on, off)
        const rows = [...record({ world, control, hours: 12, stepSeconds: 60, noise: 0.3 })]
        const fitted = fit(rows, { sensors: named("level"), outputs: named("pump") })
        expect(Object.keys(fitted.world.tanks)).toEqual(["level"])
        expect(replayErrors(fitted.text, rows, ["level"])[0]).toBeLessThan(0.5)
        expect(fitted.isGood).toBe(true)
    })

    const sump = {
        tanks: { pit: { litres: 100, start: 30 } },
        outputs: { pump: { from: "pit", litresPerMinute: 30 } },
        upsets: [{ into: "pit", litresPerMinute: 3 }],
        sensors: { level: { levelIn: "pit" } },
    }
    const sumpLog = control => [...record({ world: sump, control, hours: 4, stepSeconds: 2, noise: 0.1 })]
    const sumpColumns = { sensors: named("level"), outputs: named("pump") }

    test("a pump's switching points are not taken for the ends of its tank", () => {
        const rows = sumpLog(thermostat("pump", "level", 50, 20)).filter((_, at) => at % 7 === 0)
        expect(fit(rows, sumpColumns).world.sensors.level).toMatchObject({ empty: 0, full: 100 })
    })

    test("but a level at which it runs over is", () => {
        const rows = sumpLog((_, __, seconds) => ({ pump: Number(seconds % 2400 < 120) }))
        const inCentimetres = rows.map(row => ({ ...row, level: 0.6 * row.level }))
        expect(fit(inCentimetres, sumpColumns).world.sensors.level.full).toBeCloseTo(60, 0)
    })

    test("a log too long to fit whole is judged whole", () => {
        const { text, cautions, errors } = fit(record({ ...POT_DAY, hours: 24 * 12 }))
        expect(cautions.join()).toMatch(/in which most happens/)
        expect(missOf(text)).toBeLessThan(0.03)
        expect(errors[0]).toBeLessThan(0.1)
    })
})

describe("the forms of a log", () => {
    test.each([
        ["on and off", "heater", level => (level ? "on" : "off"), 100],
        ["per cent", "heater", level => 100 * level, 100],
        ["an Arduino's steps", "heater", level => 255 * level, 100],
        ["watts", "heater", level => 290 * level + 0.4, 290.4],
        ["few watts", "heater (W)", level => 40 * level, 40],
        ["kilowatts", "heater (kW)", level => 0.3 * level, 300],
    ])("an output in %s", (_, column, written, watts) => {
        const rows = potRows.map(({ heater, ...rest }) => ({ ...rest, [column]: written(heater) }))
        const { text, world } = fit(rows)
        expect(missOf(text)).toBeLessThan(0.03)
        expect(world.outputs.heater.watts).toBe(watts)
    })

    test("gaps, unavailable rows and spikes do no harm", () => {
        const random = seededRandom(1)
        const rows = potRows
            .filter(({ seconds }) => seconds < 4 * 3600 || seconds > 6 * 3600)
            .map(row => ({
                ...row,
                temperature: random() < 0.05 ? "unavailable" : random() < 0.01 ? 85 : row.temperature,
                heater: random() < 0.03 || Math.floor(row.seconds / 3600) === 8 ? "unavailable" : row.heater,
            }))
        const { text, errors, notes } = fit(rows)
        expect(missOf(text)).toBeLessThan(0.03)
        expect(errors[0]).toBeLessThan(0.15)
        expect(notes.join()).toMatch(/lone spikes/)
    })

    test("nor does a lid that is opened now and then", () => {
        const upsets = [{ at: "4h", for: "10m", every: "3h", link: ["water", "room", 60] }]
        const { text, cautions } = fit(record({ ...POT_DAY, world: { ...POT, start: 40, upsets } }))
        expect(cautions.join()).toContain("Passed over 3 sudden upsets")
        expect(missOf(text, { ...POT, start: 40 })).toBeLessThan(0.05)
    })

    const stamp = seconds => new Date(Date.UTC(2026, 0, 5) + 1000 * seconds).toISOString()
    const changesOf = (entity_id, stateOf) =>
        potRows
            .map(row => ({ entity_id, state: stateOf(row), last_changed: stamp(row.seconds) }))
            .filter((row, at, all) => row.state !== all[at - 1]?.state)

    test("Home Assistant's history needs no flags where its entities end in the firmware's names", () => {
        const isDown = ({ seconds }) => seconds > 5 * 3600 && seconds < 6.5 * 3600
        const rows = [
            ...changesOf("switch.pot_heater", row => (isDown(row) ? "unavailable" : row.heater ? "on" : "off")),
            ...changesOf("sensor.pot_temperature", row => (isDown(row) ? "unavailable" : row.temperature.toFixed(1))),
        ]
        const parts = {
            sensors: [sensorPart("temperature"), sensorPart("soil", "%")],
            outputs: [outputPart("heater", 300)],
        }
        const { text, isGood } = fit(rows, {}, parts)
        expect(missOf(text)).toBeLessThan(0.03)
        expect(isGood).toBe(true)
    })

    test("Home Assistant's thermostat is both a sensor and an output", () => {
        const rows = potRows.map(({ seconds, temperature, heater }) => ({
            entity_id: "climate.pot",
            state: "heat",
            last_changed: stamp(seconds),
            current_temperature: temperature,
            hvac_action: heater ? "heating" : "idle",
        }))
        const { text } = fit(rows, { sensors: named("temperature=climate.pot"), outputs: named("heater=climate.pot") })
        expect(missOf(text)).toBeLessThan(0.03)
    })

    test("parts that were found by name and cannot be fitted are left out, and it says so", () => {
        const random = seededRandom(2)
        const rows = potRows.map(row => ({ ...row, light: (1000 * random()).toFixed(), room: 18, lamp: 0 }))
        const sensors = [sensorPart("temperature"), sensorPart("light", "lux"), sensorPart("room")]
        const { world, cautions } = fit(rows, {}, { sensors, outputs: [outputPart("heater"), outputPart("lamp")] })
        expect(world).toMatchObject({ room: 18, sensors: { room: { in: "room" } } })
        expect(Object.keys(world.sensors)).toEqual(["temperature", "room"])
        expect(cautions.join("\n")).toMatch(/Left out.*"lamp" never changes[^]*Left out.*no world explains "light"/)
    })
})

describe("a log that gives no world is told what to record", () => {
    test.each([0, 1])("an output that is always %i", level => {
        const rows = record({ ...POT_DAY, control: () => ({ heater: level }) })
        expect(() => fit(rows)).toThrow(/"heater" never changes.*record it both on and off/)
    })

    test("too few rows", () => {
        expect(() => fit(potRows.slice(70, 90))).toThrow(/too short: it has 20 readings.*record "heater" on until/)
    })

    test("many rows of too short a time", () => {
        const control = (_, __, seconds) => ({ heater: Number(seconds > 60) })
        expect(() => fit(record({ ...POT_DAY, control, hours: 0.05, stepSeconds: 1 }))).toThrow(/too short.*record/)
    })

    test.each([1, 2, 3, 4])("a reading that wanders by itself: seed %i", seed => {
        const random = seededRandom(seed)
        let temperature = 20
        const rows = potRows.map(row => ({ ...row, temperature: (temperature += random() - 0.5).toFixed(2) }))
        expect(() => fit(rows)).toThrow(/record "heater" on until/)
    })

    test("a heater that seems to cool", () => {
        const rows = potRows.map(row => ({ ...row, heater: 1 - row.heater }))
        expect(() => fit(rows)).toThrow(/"heater" seems to cool.*upside down/)
    })

    test("two outputs that always switch together", () => {
        const rows = potRows.map(row => ({ ...row, pump: row.heater }))
        expect(() => fit(rows, { ...POT_COLUMNS, outputs: named("heater", "pump") })).toThrow(/always switch together/)
    })
})

test("a world that changes in the last quarter is not called good", () => {
    const upsets = [{ at: "9h", into: "water", watts: -40 }]
    const rows = record({ ...POT_DAY, world: { ...POT, upsets } })
    expect(fit(rows).verdict).toMatch(/^Trust: rough, as.* foretold the last quarter of temperature badly/)
})

test("nor is one whose log never leaves a thermostat's band, in which its load hides", () => {
    const day = generatedDay(5)
    const rows = [...record(day)].filter(({ seconds }) => seconds > 12 * 3600)
    const { verdict, findings } = fit(rows, { ...POT_COLUMNS, room: "room" })
    expect(verdict).toMatch(/^Trust: rough, as temperature stays in a much narrower band/)
    expect(findings.join()).toContain("but that is a guess")
})

const DRIVEN = join(packageRoot, "../shared/driven-logs")

describe.skipIf(!existsSync(DRIVEN))("real logs, where ../shared/driven-logs is there", () => {
    test.each([
        ["tclab.txt", ["t1=4", "t2=5"], ["heater1=2", "heater2=3"], undefined, [0.22, 0.23]],
        ["building.csv", ["air=Ti"], ["heater=Ph"], "Ta", [0.78]],
    ])("%s comes within 1.3 times a plain fit's error, in the simulator too", (name, sensors, outputs, room, plain) => {
        const file = join(DRIVEN, name)
        const { text } = fitOf(file, { sensors: named(...sensors), outputs: named(...outputs), room })
        const columns = [...named(...sensors, ...outputs)]
        const series = readColumns(
            file,
            {},
            columns.map(([, column]) => ({ column })),
        )
        const fullOf = at => (at < sensors.length ? 1 : Math.max(100, ...series[at].values))
        const rows = [...series[0].seconds].map((seconds, row) => ({
            seconds,
            ...Object.fromEntries(columns.map(([name], at) => [name, series[at].values[row] / fullOf(at)])),
        }))
        const errors = replayErrors(text, rows, [...named(...sensors).keys()])
        errors.forEach((error, at) => expect(error).toBeLessThan(1.3 * plain[at]))
    })
})
