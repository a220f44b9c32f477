// Every later release has to open the fixtures: add to them, and change none.
//
// format-1.json is the store of the first release's greenhouse after nine hours from dry soil, with the band for the
// temperature set to 21-27 °C, a crash of the heater's actor, and the lamp forced off. format-2.json is that store as a
// greenhouse with a clock wrote it again, on 1 June 2026 at 12:00 UTC. format-1-blind.json is what a greenhouse had
// learned of its heater in four hours of winter, before its thermometer fell out.
import { describe, expect, test } from "vitest"
import { Device, firmware, HOUR, MINUTE } from "../support/device"
import format1 from "./fixtures/format-1.json"
import blind from "./fixtures/format-1-blind.json"
import format2 from "./fixtures/format-2.json"

const NOON_SECONDS = Date.UTC(2026, 5, 1, 12) / 1000

function planting(store: Record<string, string>) {
    return Object.entries(store)
        .map(([key, bytes]) => `await writeSetting("${key}", hex\`${bytes}\`)`)
        .join("\n")
}

/** The uptime at which it is powered chooses the store that the greenhouse finds. */
const planter = `
    import { millis } from "@devicescript/core"
    import { writeSetting } from "./src/store/settings"
    if (millis() < 1000) { ${planting(format1)} }
    else if (millis() < 2000) { ${planting(format2)} }
    else { ${planting(format1)}
${planting(blind)} }`

const greenhouse = `
    import "./planter"
    import "./src/greenhouse/main"
    import { sleep, storedCrashes } from "weensy"
    import { fan, heater, humidity, lamp, light, pump, soil, temperature } from "./src/greenhouse/parts"
    import { allNeeds } from "./src/psi/mind"
    import { keptSlot } from "./src/psi/memory"
    temperature.wire({ read: () => 20 + Math.random() / 10 })
    humidity.wire({ read: () => 60 + Math.random() })
    soil.wire({ read: () => 30 + pump.onMs() / 60_000 + Math.random() / 10 })
    light.wire({ read: () => Math.random() })
    fan.wire({ write: () => {} })
    lamp.wire({ write: () => {} })
    heater.wire({ write: (level: number) => console.log("heater " + level) })
    let wasOn = false
    pump.wire({ write: (level: number) => { if (level > 0 !== wasOn) console.log("pump " + level); wasOn = level > 0 } })
    async function tell() {
        await sleep(5000)
        console.log("lamp " + lamp.overridden())
        console.log("crash " + storedCrashes()[0].message)
        console.log("learned " + [keptSlot(1), keptSlot(2), keptSlot(5)].join())
        const influence = allNeeds()[0].effects[0].influence
        const figures = [influence.ratePerMs() * 6e6, influence.lateMs() / 1000, influence.usualShare() * 100]
        console.log("heating " + influence.watch.state + " " + figures.map(figure => Math.round(figure)).join())
    }
    tell.start()`

describe.each([
    [1, 0],
    [2, 1000],
])("a greenhouse that finds a store in format %i", (_, uptimeMs) => {
    let ran: Device | undefined
    const device = () =>
        (ran ??= new Device(greenhouse, { uptimeMs, files: { "planter.ts": planter } }).run(90 * MINUTE))

    test("keeps the override, the crash and what it had learned, and finds no damage", () => {
        expect(device().said("lamp ")).toEqual(["off"])
        expect(device().said("crash ")).toEqual(["injected crash"])
        expect(device().said("learned ")).toEqual([[0x7fff, 0, 0x7fff].join()])
        expect(
            device()
                .of("alert")
                .filter(({ name }) => name === "store"),
        ).toEqual([])
    })

    test("heats at 20 °C, as the stored band asks", () => {
        expect(device().said("heater ")).toContain("1")
    })

    test("gives the pump only the 183 s that are left of its budget", () => {
        const pumpedMs = device()
            .runs()
            .reduce((sum, { on, off }) => sum + off - on, 0)
        expect(pumpedMs).toBeGreaterThan(120_000)
        expect(pumpedMs).toBeLessThanOrEqual(183_000)
    })
})

test("the watch starts from the rate, the lateness, the usual day and the failure that were stored", () => {
    const device = new Device(greenhouse, { uptimeMs: 2000, files: { "planter.ts": planter } }).run(MINUTE)
    expect(device.said("heating ")).toEqual(["blind 75,18,48"])
    expect(device.of("alert").map(({ text }) => text)).toContainEqual(
        expect.stringMatching(/^heater has no effect.*rationed/),
    )
})

/** Its clock answers 30 s after each boot, and is six hours on for each boot that the store has counted. */
const dated = firmware(`
    import { clock } from "weensy"
    const boots = stored("boots", { version: 1, initial: 0 }), note = stored("note", { version: 1, initial: 0 })
    const time = clock({ utcOffsetHours: 0 })
    time.wire({ read: () => ds.millis() < 30_000 ? undefined : ${NOON_SECONDS} + 21_600 * boots.value + ds.millis() / 1000 })
    async function think() {
        if (ds.millis() < 5000) { boots.value++; await boots.save() }
        const lostMs = note.takeLostMs()
        if (lostMs > 0) console.log("lost " + Math.round(lostMs / 60_000))
        if (boots.takeLostMs() > 0) console.log("lost by a value that was written before the time was known")
        if (ds.millis() > ${HOUR}) { note.value = 1; await note.save() }
    }`)

test("with a clock, a value is told once how long ago it was written", () => {
    const device = new Device(dated)
        .run(61 * MINUTE)
        .cutPower()
        .run(5 * MINUTE)
    expect(device.of("start").map(({ id }) => id)).toContain("clock")
    expect(device.said("lost ")).toEqual(["300"])
})

test("a value that is saved unchanged after it was aged gets a new stamp, so that no time counts twice", () => {
    const device = new Device(dated)
        .run(61 * MINUTE)
        .cutPower()
        .run(61 * MINUTE)
        .cutPower()
        .run(5 * MINUTE)
    const [first, second] = device.said("lost ").map(Number)
    expect(first).toBe(300)
    expect(second).toBeLessThan(360)
})
