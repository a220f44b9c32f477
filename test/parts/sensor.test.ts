import { expect, test } from "vitest"
import { suite } from "../support/firmware"

const firmware = suite(`
    import * as ds from "@devicescript/core"
    import { activeAlerts, actuator, Actuator, calibration, median, movingAverage, Sensor, sensor, SensorOptions, sleep, supervisor, workerChild } from "weensy"

    let source: () => number | Promise<number>
    let opens = 0
    let reads = 0

    function noisy(value: number) {
        source = () => value + Math.random() / 10
    }
    function exactly(value: number) {
        source = () => value
    }
    async function start(options: any): Promise<Sensor> {
        const part = sensor("probe", Object.assign({ unit: "°C", range: [-55, 125] }, options) as SensorOptions)
        part.wire({ open: () => { opens++ }, read: async () => { reads++; return await source() } })
        const tree = supervisor("oneForOne").restartTolerance(Infinity, 1).add(workerChild("probe", part).backoff(500, 30000))
        await tree.start()
        await sleep(1100)
        return part
    }
    async function heaterOn(part: Sensor): Promise<Actuator> {
        const heater = actuator("heater", { requires: [part] })
        heater.wire({ write: () => {} })
        await heater.start()
        heater.command(1, 1e9)
        return heater
    }
    function show(part: Sensor) {
        const value = part.value()
        console.log((value === undefined ? "absent" : Math.floor(value)) + " " + activeAlerts().length)
    }
`)

const said = (run: () => { lines: string[] }) => run().lines.filter(line => !line.startsWith("~"))

const glitch = firmware(`
    noisy(20)
    const part = await start({ filters: [movingAverage(8)] })
    exactly(NaN)
    await sleep(12000); show(part)
    await sleep(35000); show(part)
    console.log(part.ageMs() > 40000)
    noisy(30)
    await sleep(5000); show(part)
    await sleep(30000); show(part)`)
test("a glitch is ridden out, a dead sensor is absent through its filters, and its old values do not come back", () => {
    expect(said(glitch)).toEqual(["20 0", "absent 1", "true", "30 1", "30 0"])
})

const clamped = firmware(`
    exactly(NaN)
    const part = await start({ calibrate: (raw: number) => Math.max(raw, 1) })
    await sleep(60000); show(part)`)
test("a calibration cannot make a reading of no number", () => {
    expect(said(clamped)).toEqual(["absent 1"])
})

const jump = firmware(`
    noisy(20)
    const part = await start({})
    exactly(85)
    await sleep(11000); show(part)
    noisy(20)
    await sleep(10000); show(part)
    noisy(70)
    await sleep(26000); show(part)
    exactly(126)
    await sleep(11000); show(part)`)
test("a spike and a value out of range are not believed, and a lasting change soon is", () => {
    expect(said(jump)).toEqual(["20 0", "20 0", "70 0", "70 0"])
})

const powerOn = firmware(`
    source = () => (reads === 1 ? 85 : 20)
    const part = await start({})
    show(part)
    await sleep(5000); show(part)`)
test("a part's power-on value is never believed", () => {
    expect(said(powerOn)).toEqual(["absent 0", "20 0"])
})

const erratic = firmware(`
    noisy(20)
    const part = await start({ maxChangePerMinute: 6 })
    source = () => (reads % 2 ? 60 : 100)
    await sleep(50000); show(part)`)
test("a sensor that only jumps about is absent and calls for a person", () => {
    expect(said(erratic)).toEqual(["absent 1"])
})

const hung = firmware(`
    noisy(20)
    const part = await start({})
    source = async () => { await ds.suspend(); return 0 }
    await sleep(3600000); show(part)
    console.log(opens > 100 && opens < 130)
    noisy(21)
    await sleep(65000); show(part)`)
test("a hung read is cut off, and the part is reset and retried with back-off until it answers", () => {
    expect(said(() => hung({}, 7_200_000))).toEqual(["absent 1", "true", "21 0"])
})

const neverWorks = firmware(`
    source = () => { throw new Error("NACK") }
    const part = await start({})
    await sleep(80000); show(part)
    console.log(activeAlerts()[0].text)`)
test("a sensor that is dead from the start fails no tree, and its alert gives the cause", () => {
    expect(said(neverWorks)).toEqual(["absent 1", "the probe sensor fails (NACK); check it and its wiring"])
})

const frozen = firmware(`
    noisy(10)
    const part = await start({})
    const heater = await heaterOn(part)
    await sleep(300000)
    exactly(10)
    await sleep(50000); show(part); console.log(heater.level())
    noisy(10)
    await sleep(40000); show(part); console.log(heater.level())`)
test("a noisy sensor that freezes is distrusted within a minute, until it moves again", () => {
    expect(said(frozen)).toEqual(["absent 1", "0", "10 0", "1"])
})

const coarse = firmware(`
    exactly(10)
    const part = await start({})
    const heater = await heaterOn(part)
    heater.command(0)
    await sleep(3000000); show(part)
    heater.command(1, 1e9)
    await sleep(14 * 60000); show(part)
    await sleep(2 * 60000); show(part); console.log(heater.level())`)
test("a coarse sensor may stand still, but not while its actuator works", () => {
    expect(said(() => coarse({}, 7_200_000))).toEqual(["10 0", "10 0", "absent 1", "0"])
})

const contact = firmware(`
    exactly(0)
    const part = await start({ range: [0, 1] })
    await heaterOn(part)
    exactly(1)
    await sleep(5000); show(part)
    await sleep(1800000); show(part)`)
test("a contact may jump and stand still", () => {
    expect(said(contact)).toEqual(["1 0", "1 0"])
})

const paced = firmware(`
    noisy(20)
    const part = await start({})
    part.pace(100)
    reads = 0
    await sleep(125000); show(part)
    console.log(reads)`)
test("a slow pace never lets the reading expire", () => {
    expect(said(paced)).toEqual(["20 0", "11"])
})

const filters = firmware(`
    const middle = median(3), mean = movingAverage(2), scale = calibration([[400, 100], [500, 50], [700, 0]])
    console.log([middle(1, true), middle(9, false), middle(2, false), middle(3, false), middle(7, true)].join(" "))
    console.log([mean(1, true), mean(3, false), mean(7, false)].join(" "))
    console.log([scale(380), scale(450), scale(600), scale(740)].join(" "))
    exactly(600)
    show(await start({ calibrate: scale }))`)
test("filters and calibration compute what they say", () => {
    expect(said(filters)).toEqual(["1 5 2 3 7", "1 2 5", "110 75 25 -10", "25 0"])
})

const senseless = firmware(`
    const cases: any[] = [{ range: [5, 5] }, { periodMs: NaN }, { timeoutMs: -1 }, { maxAgeMs: 10 }, { filters: [median(0)] }, { calibrate: calibration([[2, 0], [1, 1]]) }]
    for (const options of cases) {
        try { await start(options) } catch (error) { console.log((error as Error).message) }
    }`)
test("a declaration that makes no sense is refused at start, by name", () => {
    const messages = said(senseless)
    const causes = ["range must rise", "periodMs", "timeoutMs", "maxAgeMs", "filter", "calibration"]
    expect(messages).toEqual(causes.map(cause => expect.stringMatching(new RegExp(`probe: .*${cause}`))))
})
