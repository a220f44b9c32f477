// The program's own lasting failures, each beside the healthy case that is most like it.
import { describe, expect, test } from "vitest"
import { Device, HOUR, MINUTE } from "../support/device"

const DAY = 24 * HOUR

/** One firmware for all cases, as compiling is the cost. The day of its uptime, which outlasts a panic, picks the case. */
const CASES = [
    "hangs",
    "endless loop that commands",
    "long planned sleep",
    "crashes every 20 s",
    "crashes every 3 h",
    "leaks",
    "panics once",
    "orphan",
    "task of a living mind",
    "screen panics",
    "fiber throws",
    "interval throws",
    "top level throws",
    "healthy fibers",
    "asks for restarts",
    "halts",
    "two minds",
] as const

type Case = (typeof CASES)[number]

const source = `
    import * as ds from "@devicescript/core"
    import { actor, actuator, addToLink, runTask, sleep, startFirmware, stored, workerChild } from "weensy"
    import { haltFirmware, requestRestart } from "./src/firmware/firmware"
    import { restartCount } from "./src/firmware/history"
    import { snapshotEvery } from "./src/firmware/telemetry"
    const which = ${JSON.stringify(CASES)}[Math.floor(ds.millis() / ${DAY})]
    const isPast = (minutes: number) => ds.millis() % ${DAY} > minutes * 60_000
    snapshotEvery(Infinity)

    const pump = actuator("pump", { unlimited: true })
    let level = -1
    // As slow as a part on a bus, so that a fiber could get in first.
    pump.wire({ write: async (next: number) => { await sleep(20); if (next !== level) console.log("pump " + next); level = next } })
    const note = stored("note", { version: 1, initial: 0 })

    function fail() { if (isPast(2)) throw new Error("no ack") }
    async function blink(text: string) { console.log(text); while (true) { if (which === "fiber throws") fail(); await sleep(1000) } }
    if (which === "fiber throws" || which === "healthy fibers") blink.start("blinks")
    if (which === "interval throws") setInterval(() => fail(), 1 + (isPast(2) ? 0 : 999))
    if (which === "healthy fibers") setTimeout(() => console.log("rings"), 1)
    if (which === "top level throws") fail()

    async function keepOn() { while (true) { pump.command(1); await sleep(5000) } }
    const hoard: Buffer[] = []
    let looks = 0
    async function look() {
        looks++
        if (which === "orphan" || which === "task of a living mind") {
            if (looks === 1) await runTask(keepOn)
            if (looks === 6 && which === "orphan") throw new Error("bug")
            return
        }
        pump.command(1)
        if (which === "hangs") while (looks === 6) await sleep(1000)
        if (which === "endless loop that commands") await keepOn()
        if (which === "long planned sleep") await sleep(${HOUR})
        if (which === "crashes every 20 s" && looks % 2 === 0) throw new Error("bug")
        if (which === "crashes every 3 h" && looks % 1080 === 0) throw new Error("bug")
        if (which === "leaks") hoard.push(Buffer.alloc(300))
        if ((which === "panics once" || which === "top level throws") && looks === 15 && !isPast(3)) ds._panic(1)
        if (which === "asks for restarts" && looks === 2) { console.log("restarts " + restartCount()); requestRestart() }
        if (which === "halts" && looks === 1) console.log("note " + note.value)
        if (which === "halts" && looks === 3 && !isPast(1)) { note.value = 7; console.log("halted " + (await haltFirmware())) }
        if (which === "halts" && looks === 12 && !isPast(3)) ds._panic(1)
    }
    const mind = actor<void, void>({ name: "heating", init: self => { self.sendEvery(10_000, undefined) }, handle: async () => await look() })
    const feeder = actor<void, void>({ init: self => { self.sendAfter(60_000, undefined) }, handle: () => { throw new Error("jam") } })

    if (which === "screen panics") {
        const draw = () => { if (isPast(2)) ds._panic(1) }
        addToLink(workerChild("screen", actor<void, void>({ init: self => { self.sendEvery(2000, undefined) }, handle: draw })))
        addToLink(workerChild("network", actor<void, void>({ init: () => {}, handle: () => {} })))
    }
    if (which === "two minds") startFirmware({ outputs: [pump], inputs: [], mind: [mind, feeder] })
    else startFirmware({ outputs: [pump], inputs: [], mind })`

const run = (which: Case, durationMs: number) => new Device(source, CASES.indexOf(which) * DAY).run(durationMs)
const alerts = (device: Device) => device.of("alert").map(({ text }) => text)
const starts = (device: Device, child: string) => device.of("start").filter(({ id }) => id === child)
const isOnAtEnd = (device: Device) => device.runs().at(-1)?.off === Infinity

describe("a mind", () => {
    test("that hangs calls a person, and its output falls back", () => {
        const device = run("hangs", 20 * MINUTE)
        expect(alerts(device)).toEqual([expect.stringMatching(/mind hangs/)])
        expect(device.runs()).toHaveLength(1)
        expect(isOnAtEnd(device)).toBe(false)
    })

    test.each(["endless loop that commands", "long planned sleep"] as const)("is not hung in one %s", which => {
        const device = run(which, 90 * MINUTE)
        expect(device.runs()).not.toEqual([])
        expect(alerts(device)).toEqual([])
    })

    test("that crashes just under its tolerance calls a person, once", () => {
        const device = run("crashes every 20 s", 10 * MINUTE)
        expect(device.of("boot")).toHaveLength(1)
        expect(alerts(device)).toEqual([expect.stringMatching(/mind keeps crashing \(bug\)/)])
    })

    test("that crashes rarely is only restarted", () => {
        const device = run("crashes every 3 h", 23 * HOUR)
        expect(starts(device, "mind")).toHaveLength(8)
        expect(alerts(device)).toEqual([])
    })

    test("in a list is restarted without the others", () => {
        const device = run("two minds", 90_000)
        expect(starts(device, "heating")).toHaveLength(1)
        expect(starts(device, "mind 2")).toHaveLength(2)
    })
})

describe("a program", () => {
    test("that a leak ends now and then calls a person, and goes on controlling", () => {
        const device = run("leaks", 2 * HOUR)
        expect(new Set(device.panics)).toEqual(new Set([60004]))
        expect(alerts(device)[0]).toMatch(/fails now and then/)
        expect(new Set(device.of("boot").map(({ mode }) => mode))).toEqual(new Set(["normal"]))
    })

    test("that panics once calls nobody", () => {
        const device = run("panics once", 30 * MINUTE)
        expect(device.panics).toHaveLength(1)
        expect(alerts(device)).toEqual([])
    })

    test("that its screen ends goes on without it, and lets the network back in to say so", () => {
        const device = run("screen panics", 30 * MINUTE)
        expect(device.panics).toHaveLength(3)
        expect(alerts(device)).toEqual([expect.stringMatching(/control runs without its link/)])
        expect(starts(device, "screen")).toHaveLength(3)
        expect(starts(device, "network").at(-1)!.t).toBeGreaterThan(12 * MINUTE)
        expect(isOnAtEnd(device)).toBe(true)
    })
})

describe("a task", () => {
    test("that a crashed mind left behind cannot hold an output on", () => {
        const device = run("orphan", 10 * MINUTE)
        expect(device.of("alert").map(({ name }) => name)).toEqual(["system"])
        expect(device.runs()).toHaveLength(1)
        expect(isOnAtEnd(device)).toBe(false)
    })

    test("whose maker lives can", () => {
        const device = run("task of a living mind", 10 * MINUTE)
        expect(alerts(device)).toEqual([])
        expect(device.runs()).toEqual([{ on: expect.any(Number), off: Infinity }])
    })
})

describe("before the firmware starts", () => {
    test.each(["fiber throws", "interval throws", "top level throws"] as const)(
        "if the %s at every boot, the output is made safe and a person is called",
        which => {
            const device = run(which, 6 * MINUTE)
            expect(device.runs()).toHaveLength(1)
            expect(device.runs()[0].off).toBeLessThan(3 * MINUTE)
            expect(alerts(device)).toContainEqual(expect.stringMatching(/safe mode/))
        },
    )

    test("healthy fibers and timers wait less than a second", () => {
        const device = run("healthy fibers", 1000)
        expect(device.said("blinks")).toHaveLength(1)
        expect(device.said("rings")).toHaveLength(1)
    })
})

describe("on request", () => {
    test("it restarts as often as asked, counts that, and takes it for no failure", () => {
        const device = run("asks for restarts", 140_000)
        expect(device.said("restarts ")).toEqual(["0", "1", "2", "3", "4", "5"])
        expect(device.of("boot").at(-1)).toMatchObject({ reason: "requested", mode: "normal" })
        expect(alerts(device)).toEqual([])
    })

    test("it halts with outputs safe and state stored, and may then be stopped", () => {
        const device = run("halts", 3 * MINUTE)
        expect(device.said("halted ")).toEqual(["true"])
        expect(device.runs()[0].off).toBeLessThan(32_000)
        expect(device.runs()[1].on).toBeGreaterThan(2 * MINUTE)
        expect(device.said("note ")).toEqual(["0", "7"])
        expect(device.of("boot").at(-1)!.reason).toBe("requested")
    })
})
