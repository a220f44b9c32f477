import { expect, test } from "vitest"
import { Device, firmware, HOUR, MINUTE } from "../support/device"

const boots = (device: Device) => device.of("boot").map(({ reason, mode }) => `${mode}: ${reason}`)

test("a root that gives up makes outputs safe, and the reason and the crash can be read after the restart", () => {
    const device = new Device(
        firmware(`
            function think() {
                if (lastRestartReason() !== "power") return console.log("crash " + storedCrashes()[0].message + " " + storedCrashes()[0].stack.length)
                pump.command(1)
                throw new Error("über-bug")
            }`),
    ).run(12_000)
    expect(boots(device)).toEqual(["normal: power", "normal: gave up on mind: über-bug"])
    expect(device.runs()).toEqual([{ on: expect.any(Number), off: expect.any(Number) }])
    expect(device.runs()[0].off).toBeLessThan(device.of("boot")[1].t - 1000)
    expect(device.said("crash ")).toEqual(["über-bug 2"])
    expect(device.panics).toEqual([0])
})

const panicking = firmware(`async function think() { pump.command(1); await sleep(1000); while (true) {} }`)

test("a loop of panics ends in a safe mode that reports, and tries again ever more rarely", () => {
    const device = new Device(panicking).run(35 * MINUTE)
    const retry = ["normal: retry after safe mode", "reporting: panic"]
    expect(boots(device)).toEqual([
        "normal: power",
        ...Array(3).fill("normal: panic"),
        "reporting: panic",
        ...retry,
        ...retry,
    ])
    expect(device.of("alert").map(({ text }) => /safe mode.* (\d+) min/.exec(text)![1])).toEqual(["10", "20", "40"])
    expect(Math.max(...device.runs().map(({ on, off }) => off - on))).toBeLessThan(7000)
})

test("power cuts do not count toward safe mode", () => {
    const device = new Device(firmware("function think() {}"))
    for (let cut = 0; cut < 12; cut++) device.run(2000 + 700 * cut).cutPower()
    expect(new Set(boots(device))).toEqual(new Set(["normal: power"]))
    expect(device.flashWrites).toHaveLength(1)
})

test("panics that even safe mode cannot stop do not wear the flash", () => {
    const device = new Device(
        firmware(`function think() {}
            async function rogue() { await sleep(2000); throw new Error("rogue") }
            rogue.start()`),
    ).run(HOUR)
    expect(boots(device).at(-1)).toBe("bare: panic")
    expect(device.panics.length).toBeGreaterThan(400)
    expect(device.flashWrites.length).toBeLessThan(12)
})

test("a declaration that makes no sense is refused by name, and ends in safe mode rather than a boot loop", () => {
    const device = new Device(firmware("function think() { pump.command(1) }", "{ minOnMs: -5 }")).run(5 * MINUTE)
    expect(device.of("refused")[0].message).toMatch(/pump: minOnMs/)
    expect(device.of("boot")).toHaveLength(5)
    expect(device.runs()).toEqual([])
})

test("a link that cannot start stops no control, and is tried again", () => {
    const device = new Device(
        firmware(`function think() { pump.command(1) }
            let tries = 0
            addToLink(workerChild("radio", actor<void, void>({ init: () => { if (++tries < 6) throw new Error("no radio") }, handle: () => {} })))`),
    ).run(2 * MINUTE)
    expect(device.runs()).toEqual([{ on: expect.any(Number), off: Infinity }])
    expect(device.of("start").filter(({ id }) => id === "radio")).toHaveLength(1)
    expect(device.of("exit").map(({ id }) => id)).toEqual(Array(5).fill("radio"))
})

const limits = "{ maxRunMs: 60000, minOffMs: 300000, dailyBudgetMs: 600000 }"
const thirsty = firmware("function think() { pump.command(1) }", limits)

function expectLimitsKept(device: Device) {
    const runs = device.runs().filter(({ off }) => off < Infinity)
    runs.forEach(({ on, off }, index) => {
        expect(off - on).toBeLessThanOrEqual(MINUTE)
        if (index > 0) expect(on - runs[index - 1].off).toBeGreaterThanOrEqual(5 * MINUTE)
        const day = runs.filter(run => run.on >= on && run.on < on + 24 * HOUR)
        expect(day.reduce((sum, run) => sum + run.off - run.on, 0)).toBeLessThanOrEqual(10 * MINUTE)
    })
    return runs
}

test("rest and budget hold when the power is cut during every run, and the budget still comes back", () => {
    const device = new Device(thirsty)
    for (let cut = 0; cut < 15; cut++) device.run(345_000).cutPower()
    expect(expectLimitsKept(device).length).toBeGreaterThanOrEqual(9)
    device.run(26 * HOUR)
    expect(expectLimitsKept(device).at(-1)!.on).toBeGreaterThan(24 * HOUR)
})

test("a run that a panic prolongs still keeps to its limit", () => {
    const device = new Device(
        firmware(
            `function think() { pump.command(1) }
            async function rogue() { await sleep(53000); if (pump.isOn()) throw new Error("rogue") }
            if (ds.millis() < 1000) rogue.start()`,
            limits,
        ),
    ).run(10 * MINUTE)
    expect(device.panics).toEqual([60005])
    expect(expectLimitsKept(device)[0].off).toBeGreaterThan(57_000)
})

test.each([45 * 24 * HOUR - 20 * MINUTE, 2 ** 32 - 3 * MINUTE])(
    "control goes on through the clock's wrap, from %i ms",
    uptimeMs => {
        const device = new Device(thirsty, uptimeMs).run(HOUR)
        expect(expectLimitsKept(device).length).toBeGreaterThanOrEqual(9)
        expect(boots(device).at(-1)).toBe(uptimeMs < 2 ** 32 - HOUR ? "normal: clock wrap" : "normal: power")
        expect(device.panics).toEqual([])
    },
)

test("a long reason for a restart is kept whole, and a longer one ends in a mark", () => {
    const reason = "warmth: low (38 °C) must be under high (37.5 °C), or it could never be met"
    const device = new Device(
        firmware(`
            function think() { throw new Error("${reason}" + (lastRestartReason() === "power" ? "" : " ${reason}")) }`),
    ).run(20_000)
    const [, first, second] = boots(device)
    expect(first).toBe(`normal: gave up on mind: ${reason}`)
    expect(second).toMatch(/never be met warmth: .*…$/)
})
