import { expect, test } from "vitest"
import { Ds1307, Pcf85063, type Tca9554 } from "../../sim/chips"
import { wiringFaults } from "../../tools/boards/checks"
import { LoggingTrial } from "./bench"

const SOURCE = `
import { configureHardware } from "@devicescript/servers"
import { pins } from "@dsboard/pico"
import { actor, actuator, allSensors, sensor, SensorDriver, startFirmware } from "weensy"
import { dht11, ds1307, pcf85063, tca9554, veml7700 } from "weensy/drivers"

configureHardware({ i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5 } })

function watched(name: string, driver: SensorDriver) {
    const calibrate = (value: number) => { console.log(name + " " + value); return value }
    const part = sensor(name, { unit: "", range: [-100, 200000], calibrate, maxChangePerMinute: Infinity })
    part.wire(driver)
    return part
}
const air = dht11({ data: pins.GP16, drive: pins.GP19 }), expander = tca9554()
watched("warmth", air.temperature)
watched("damp", air.humidity)
watched("light", veml7700())
const float = watched("float", expander.input(7))
const high = actuator("high", { unlimited: true }), low = actuator("low", { unlimited: true })
high.wire(expander.output(0))
low.wire(expander.output(1, { activeLow: true }))

const clocks = [ds1307(), pcf85063()]
const mind = actor<void, void>({
    init: self => { self.sendEvery(1000, undefined) },
    handle: async () => {
        for (const relay of [high, low]) relay.command(float.value() ?? 0)
        for (let at = 0; at < clocks.length; at++) {
            try { console.log("clock" + at + " " + Math.floor(await clocks[at].read() / 60)) } catch (error) {
                console.log((error as Error).message)
                await clocks[at].write(1835481540) // 2028-02-29 23:59
            }
        }
    },
})
startFirmware({ outputs: [high, low], inputs: allSensors(), mind })`

function bench() {
    const trial = new LoggingTrial("pico", SOURCE)
    trial.run(5000)
    return trial
}

test.each([
    ["warmth", 0, [-10.3, 0, 23.4, 50]],
    ["damp", 0, [20, 55, 90]],
    ["light", 0.01, [0, 3.7, 210, 220, 5000, 110_000]],
])("%s is read over its range, at no time that a data sheet forbids", (name, share, values) => {
    const trial = bench()
    expect(wiringFaults(trial.wiring)).toEqual([])
    for (const value of values) {
        trial.set(name, value)
        expect(Math.abs(trial.watch(16_000).readings(name).at(-1) - value)).toBeLessThanOrEqual(Math.abs(share * value))
    }
    expect(trial.rig.chips.filter(chip => chip.refusals)).toEqual([])
})

test.each([
    ["damp", "corrupt", /DHT11: bad checksum/],
    ["light", "absent", /VEML7700 at 0x10: no answer/],
    ["light", "brownout", /VEML7700 at 0x10: it has lost its settings/],
    ["float", "absent", /TCA9554 at 0x20: no/],
] as const)("%s with the fault %s is named", (name, fault, message) => {
    const trial = bench()
    trial.rig.chipOf(name).fault = fault
    expect(trial.watch(12_000).crashes(name)[0]).toMatch(message)
})

test("a TCA9554 drives relays of either kind, is set up again after it loses power, and tells of a stuck pin", () => {
    const trial = bench()
    const chip = trial.rig.chipOf("high") as Tca9554
    const relays = () => [chip.drivesHigh(0), chip.pullsLow(1)]
    expect(relays()).toEqual([false, false])
    trial.set("float", 1)
    trial.run(7000)
    expect(relays()).toEqual([true, true])
    chip.powerCycle()
    trial.run(11_000)
    expect(relays()).toEqual([true, true])
    chip.fault = "wedged"
    trial.set("float", 0)
    expect(trial.watch(7000).crashes("high")[0]).toMatch(/a pin does not follow/)
})

test.each([
    [0, Ds1307],
    [1, Pcf85063],
] as const)("clock %i is read on 12 or 24 hours, and is set once it has lost the time", (at, Chip) => {
    const trial = bench()
    const chip = trial.rig.chips.find(each => each instanceof Chip) as Ds1307
    for (const [utcMs, showsTwelveHours] of [
        [Date.UTC(2031, 11, 31, 0, 7), true],
        [Date.UTC(2026, 6, 9, 15, 59), true],
        [Date.UTC(2040, 2, 1, 21), false],
    ] as const) {
        Object.assign(chip, { utcMs, showsTwelveHours })
        expect(trial.watch(2000).readings(`clock${at}`)[0]).toBe(utcMs / 60_000)
    }
    Object.assign(chip, { hasBattery: false, showsTwelveHours: true }).powerCycle()
    const seen = trial.watch(3000)
    expect(seen.lines).toContainEqual(expect.stringMatching(/it has lost the time/))
    expect(seen.readings(`clock${at}`).at(-1)).toBe(Date.UTC(2028, 1, 29, 23, 59) / 60_000)
})
