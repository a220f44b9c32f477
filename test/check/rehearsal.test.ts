// `weensy check` through a real terminal, against the simulated board with each kind of mistake put in.
import { rmSync } from "node:fs"
import { afterAll, describe, test } from "vitest"
import { hasSocat } from "../support/pty-board"
import { startWeensy } from "../support/small-project"
import { ADDRESSES, checkedProject, lineOf } from "./project"
import { type Answerer, inTerminal, KEYS, pick } from "./terminal"

const root = checkedProject()
afterAll(() => rmSync(root, { recursive: true }))

/** Answers by what the bench last showed, and knows nothing of the mistakes. */
const attentive: Answerer = (question, screen, choices) => {
    const bench = screen.slice(screen.lastIndexOf("On the simulated bench"))
    const [, relay] = /Is the relay for (\w+) off/.exec(question) ?? []
    if (relay) return bench.includes(`for ${relay} is off`) ? "y" : "n"
    if (question.includes("Which relay")) return pick(choices, /for \w+(?= has clicked)/.exec(bench)?.[0] ?? "None")
    if (question.includes("true value")) return (question.startsWith("Put") ? "0" : "99,5") + KEYS.enter
    return question.includes("firmware expects") ? "n" : "y"
}

async function rehearse(args: string[], answer = attentive) {
    const { status, screen } = await inTerminal(root, ["check", "--board", "pico", ...args], answer)
    const summary = screen.slice(screen.indexOf("What was found")).replace(/^│ +/gm, "")
    const failures = [...summary.matchAll(/^FAILED +(.*)\n(.*)/gm)].map(([, what, remedy]) => `${what} | ${remedy}`)
    return { status, screen, summary, failures }
}

describe.skipIf(!hasSocat)("a rehearsal (skipped without socat)", { timeout: 600_000 }, () => {
    // By itself, so that the others find its compile in the cache.
    test("of a sound wiring passes everything", async ({ expect }) => {
        const { status, screen, summary } = await rehearse(["--rehearse"])
        expect(status, screen).toBe(0)
        expect(summary).not.toMatch(/skipped|FAILED/)
        const passed = new Set([...summary.matchAll(/^passed +(.*?):/gm)].map(([, subject]) => subject))
        expect([...passed].sort().join()).toBe("SHT4x at 0x44,air,beer,damp,float,heater,pump,room air,soil,stop")
        expect(screen).toMatch(/Are the loads unplugged[^]*beer [\d.]+ °C +room air 20 °C/)
    })

    test.concurrent(
        "finds swapped probes, a wrong polarity, another address and a wrong calibration",
        async ({ expect }) => {
            const { status, screen, failures } = await rehearse([
                "--mistake",
                "swapped",
                "polarity",
                "address:damp",
                "calibration",
            ])
            expect(status, screen).toBe(1)
            expect(failures).toEqual([
                `SHT4x at 0x44: it answers at 0x45 | ${lineOf("= sht4x()")}: give sht4x() the option address: 0x45`,
                `beer: it is swapped: the reading of room air moved | ${lineOf("roomAir.wire")}: change roomAir.wire to beer.wire, or swap the two`,
                `room air: it is swapped: the reading of beer moved | ${lineOf("beer.wire")}: change beer.wire to roomAir.wire, or swap the two`,
                `heater: its polarity is wrong: it is on when it should be off | ${lineOf("heater.wire")}: remove activeLow: true`,
                expect.stringContaining(`${lineOf("soil.wire")}: use calibration: [[0.590, 0], [0.311, 99.5]]`),
            ])
        },
    )

    test.concurrent(
        "finds crossed outputs, a backwards switch, a missing chip and a probe with another address",
        async ({ expect }) => {
            const mistakes = ["crossed", "polarity:air", "backwards", "missing:damp", "address:beer", "unexpected"]
            const { status, screen, summary, failures } = await rehearse(["--mistake", ...mistakes])
            expect(status, screen).toBe(1)
            expect(summary).toMatch(/skipped I2C 0x76: an unexpected chip.*BME280/)
            expect(failures).toEqual([
                expect.stringMatching(/^SHT4x at 0x44: it does not answer.*SDA goes to GP4/),
                expect.stringContaining(
                    `no probe has the address ${ADDRESSES[0]} | ${lineOf("beer.wire")}: change it to address: "0x`,
                ),
                expect.stringContaining(
                    `${lineOf("float.wire")}: give digitalIn() the options { activeLow: true, pull: "down" }`,
                ),
                `heater: it is crossed: GP10 switches the relay for pump | ${lineOf("heater.wire")}: change heater.wire to pump.wire, or swap the wires`,
                `pump: it is crossed: GP11 switches the relay for heater | ${lineOf("pump.wire")}: change pump.wire to heater.wire, or swap the wires`,
                `air: its polarity is wrong: it is off when it should be on | ${lineOf("air.wire")}: give digitalOut() the option activeLow: true`,
            ])
        },
    )

    test.concurrent("finds a dead relay and missing probes, and keeps its findings at Ctrl-C", async ({ expect }) => {
        const { status, screen, failures } = await rehearse(
            ["--mistake", "dead-relay", "missing:beer", "missing:soil"],
            (question, ...rest) => (question.includes("Pulse GP11") ? KEYS.interrupt : attentive(question, ...rest)),
        )
        expect(status, screen).toBe(130)
        expect(failures).toEqual([
            expect.stringMatching(/^beer: no probe has the address.*three wires/),
            expect.stringMatching(/^soil: it gives no reading.*open or shorted.*GP26/),
            expect.stringContaining(`heater: no relay clicks | ${lineOf("heater.wire")}: check the wire from GP10`),
        ])
    })

    test.concurrent("goes no further while the loads are plugged in", async ({ expect }) => {
        const { status, screen } = await rehearse(["--rehearse"], () => "n")
        expect([status, screen.includes("Scanning")], screen).toEqual([2, false])
    })
})

test.for([
    [["--mistake", "polarty"], 'did you mean "polarity"'],
    [["--rehearse"], "needs a terminal"],
] as const)("check %j is refused", async ([args, message], { expect }) => {
    const run = startWeensy(root, "check", "--board", "pico", ...args)
    expect([await run.status, run.output]).toEqual([2, expect.stringContaining(message)])
})
