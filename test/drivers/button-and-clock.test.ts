import { describe, expect, test } from "vitest"
import { Ds18b20, type Ds2482, type Ds3231, type OneWireOnSpi } from "../../sim/chips"
import { romOf } from "../../tools/boards/one-wire-address"
import { LoggingTrial } from "./bench"
import { ADDRESSES, workshop } from "./workshop"

const TIMES = [
    "2000-01-01T00:00:00",
    "2024-02-29T23:59:58",
    "2025-12-31T12:00:00",
    "2038-01-19T03:14:08",
    "2099-12-31T00:30:00",
]
const SECONDS = TIMES.map(time => Date.parse(`${time}Z`) / 1000)

const SOURCE = workshop(
    "pico",
    `configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })
    button("both", { press: () => console.log("short"), longPress: () => console.log("long") }).wire(pins.GP10)
    button("plain", { press: () => console.log("plain") }).wire(pins.GP11, { activeHigh: true })
    button("broken", { press: () => { throw new Error("no") } }).wire(pins.GP12)

    const clock = ds3231()
    const times = [${SECONDS}, 0]
    async function show() {
        try {
            const seconds = await clock.read()
            const days = Math.floor(seconds / 86400)
            console.log("time " + days + " " + (seconds - 86400 * days))
        } catch (error) {
            console.log((error as Error).message)
        }
    }
    button("clock", { press: show, longPress: async () => await clock.write(times.shift()) }).wire(pins.GP13)

    const lines = [oneWire({ data: pins.GP16, drive: pins.GP19 }), ds2482()]
    listAddresses(lines[0])
    listAddresses(lines[1])`,
)

function desk() {
    const bench = new LoggingTrial("pico", SOURCE)
    for (const name of ["both", "plain", "broken", "clock"]) bench.set(name, 0)
    /** Pressed, let go, pressed, and so on, for these times. */
    const press = (name: string, ...durationsMs: number[]) =>
        [...durationsMs, 200].flatMap((durationMs, index) => {
            bench.set(name, index % 2 || index === durationsMs.length ? 0 : 1)
            return bench.watch(durationMs).lines.filter(line => !line.startsWith("DS18B20"))
        })
    const chip = <Chip>(name: string) => bench.rig.chips.find(each => each.constructor.name === name) as Chip
    return { bench, press, chip }
}

describe("a button", () => {
    test("counts each of many quick taps once, at any moment", () => {
        const { bench, press } = desk()
        bench.run(100)
        const taps = Array.from({ length: 40 }, (_, index) => [40, 40 + index]).flat()
        expect(press("both", ...taps)).toEqual(Array(40).fill("short"))
    })

    test.each([
        ["a press that bounces is one press", "both", [1, 1, 2, 1, 150, 1, 1, 2, 1], ["short"]],
        ["a press just under the long time is short", "both", [900], ["short"]],
        ["a press that is held for a minute is one long press", "both", [60_000], ["long"]],
        ["spikes are no press", "both", Array(61).fill(0).map((_, index) => (index % 2 ? 37 : 3)), []],
        ["with no long press, a held button acts once", "plain", [5000, 100, 100], ["plain", "plain"]],
    ])("%s", (_, name, durationsMs, expected) => {
        const { bench, press } = desk()
        bench.run(100)
        expect(press(name, ...durationsMs)).toEqual(expected)
    }) // prettier-ignore

    test("that is jammed from boot does nothing", () => {
        expect(desk().press("both", 5000)).toEqual([])
    })

    test("whose function throws calls a person, and the firmware goes on", () => {
        const { bench, press } = desk()
        bench.run(100)
        press("broken", 100)
        expect(bench.telemetry.find(event => event.kind === "alert")).toMatchObject({
            text: "the broken button fails (no)",
        })
        expect(press("plain", 100)).toEqual(["plain"])
    })
})

describe("a DS3231", () => {
    const shown = (seconds: number) => `time ${Math.floor(seconds / 86_400)} ${seconds % 86_400}`

    test("gives the time in every month of a century's leap years and others, on 24 hours or 12", () => {
        const { bench, press, chip } = desk()
        bench.run(100)
        for (let seconds = SECONDS[0], round = 0; seconds < SECONDS[4]; seconds += 20_000_003, round++) {
            Object.assign(chip<Ds3231>("Ds3231"), { utcMs: 1000 * seconds, showsTwelveHours: round % 2 === 1 })
            expect(press("clock", 50)).toEqual([shown(seconds)])
        }
    })

    test("that has lost its time says so until it is set, and refuses a year that it cannot keep", () => {
        const { bench, press, chip } = desk()
        const clock = Object.assign(chip<Ds3231>("Ds3231"), { hasBattery: false })
        clock.powerCycle()
        bench.run(100)
        expect(press("clock", 50)).toEqual(["DS3231 at 0x68: it has lost the time; set it, and check its battery"])
        for (const seconds of SECONDS) {
            press("clock", 1100)
            expect([Math.floor(clock.utcMs / 1000), ...press("clock", 50)]).toEqual([seconds, shown(seconds)])
        }
        press("clock", 1100)
        expect(bench.telemetry.find(event => event.kind === "alert")).toMatchObject({
            text: expect.stringMatching(/2000 to 2099/),
        })
    })

    test("whose answer is garbled gives no time", () => {
        const { bench, press, chip } = desk()
        Object.assign(chip<Ds3231>("Ds3231"), { utcMs: Date.UTC(2026, 0, 1, 0, 35), fault: "corrupt" })
        bench.run(100)
        expect(press("clock", 50)).toEqual(["DS3231 at 0x68: it holds no valid time"])
    })
})

describe("the listing of addresses", () => {
    // The second is from ESPHome's manual, and so checks the CRC and the order of the bytes.
    const addresses = [...ADDRESSES.slice(1), "0x1c0000031edd2a28"]

    test.each(["OneWireOnSpi", "Ds2482"])("finds every probe through %s, and says when there is none", name => {
        const { bench, chip } = desk()
        const { probes } = chip<OneWireOnSpi | Ds2482>(name).line
        probes.push(...addresses.map(address => new Ds18b20(() => bench.vm.nowMs, romOf(address))))
        expect(new Set(bench.watch(24_000).lines)).toEqual(
            new Set([
                ...addresses.map(address => `DS18B20 ${address}: 20 °C`),
                "DS18B20: no probe answers; check the wiring",
            ]),
        )
    })
})
