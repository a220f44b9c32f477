import { expect, test } from "vitest"
import { Ssd1306 } from "../../sim/chips"
import { platformSources } from "../../tools/compile/platform-types"
import { Bench } from "./bench"

const FRAME_MS = 4000
const NEEDS = [
    "temperature   21.5°C",
    "humidity         91%*",
    "soil              --",
    "a very long 123457lx!",
    "тепло ?          0°C",
]

/** The stock font, from a glyph's columns to the first character that looks like it. */
function glyphs() {
    const source = platformSources()["node_modules/@devicescript/graphics/src/text.ts"]
    const entries = /function font8[^`]*`([^`]*)`/.exec(source)[1].trim().split(/\s+/)
    const character = (entry: string) => String.fromCharCode(Buffer.from(entry, "hex").readUInt16LE())
    return { entries, shape: new Map(entries.map(entry => [character(entry), entry.slice(4)])), character }
}

/** Reads the glass. An inverted line comes in brackets. */
function readScreen(screen: Ssd1306) {
    const { entries, character } = glyphs()
    const lines = Array.from({ length: screen.height / 8 }, (_, line) => {
        const isInverted = screen.isLit(0, 8 * line)
        const column = (x: number) =>
            [0, 1, 2, 3, 4, 5, 6, 7].reduce(
                (byte, bit) => byte | (+(screen.isLit(x, 8 * line + bit) !== isInverted) << bit),
                0,
            )
        const columns = Buffer.from(Array.from({ length: 128 }, (_, x) => column(x))).toString("hex")
        const text = columns
            .slice(2, -2)
            .match(/.{12}/g)
            .map(shape => {
                const entry = entries.find(each => each.slice(4) === shape)
                return entry ? character(entry) : "▒"
            })
        return isInverted ? `[${text.join("").trimEnd()}]` : text.join("").trimEnd()
    })
    return lines.filter(Boolean)
}

/** Some letters of other alphabets look just like Latin ones. */
function asSeen(lines: string[]) {
    const { entries, shape, character } = glyphs()
    return lines.map(line =>
        line.replace(/./g, letter => character(entries.find(entry => entry.slice(4) === shape.get(letter)))),
    )
}

function start() {
    const bench = new Bench()
    bench.run(FRAME_MS - 500)
    return { bench, screen: bench.rig.chips.find(chip => chip instanceof Ssd1306) }
}

test("it shows each need with its value, and marks those that urge", () => {
    expect(readScreen(start().screen)).toEqual(asSeen(NEEDS))
})

test("alerts come first, inverted and wrapped, and what does not fit comes on the next page", () => {
    const { bench, screen } = start()
    bench.order("alerts")
    const pages = [1, 2, 3].map(() => (bench.run(FRAME_MS), readScreen(screen)))
    const alerts = [
        "[pump: the tank is emp]",
        "[ty]",
        "[heater: it has no eff]",
        "[ect, and this text ru]",
        "[ns on for far more th]",
    ]
    const first = [...alerts, ...NEEDS.slice(0, 3)]
    expect(pages).toEqual([first, asSeen(NEEDS.slice(3)), first])
    bench.order("noAlerts")
    bench.run(FRAME_MS)
    expect(readScreen(screen)).toEqual(asSeen(NEEDS))
})

test("a screen of 32 rows, given no needs, says that there are no alerts", () => {
    expect(readScreen(start().bench.rig.chips.at(-1) as Ssd1306)).toEqual(["no alerts"])
})

test("a screen that lost power shows again by the next frame", () => {
    const { bench, screen } = start()
    screen.powerCycle()
    expect(readScreen(screen)).toEqual([])
    bench.run(FRAME_MS)
    expect(readScreen(screen)).toEqual(asSeen(NEEDS))
})

test("having no screen is no fault, and one plugged in later works", () => {
    const { bench, screen } = start()
    screen.fault = "absent"
    screen.powerCycle()
    const seen = bench.watch(60_000)
    expect([seen.crashes("screen"), seen.alerts]).toEqual([[], []])
    screen.fault = undefined
    bench.run(FRAME_MS)
    expect(readScreen(screen)).toEqual(asSeen(NEEDS))
})

test("a hung screen is restarted while control goes on", () => {
    const { bench, screen } = start()
    screen.fault = "hang"
    screen.powerCycle()
    const seen = bench.watch(30_000)
    expect(seen.crashes("screen")[0]).toMatch(/no progress/)
    expect(seen.readings("soil").length).toBeGreaterThan(4)
    screen.fault = undefined
    bench.run(20_000)
    expect(readScreen(screen)).toEqual(asSeen(NEEDS))
})

test("no transfer outlasts an ESP32's 10 ms at 100 kHz", () => {
    expect((9 * (start().bench.hardware.longestTransferBytes + 1)) / 100).toBeLessThan(10)
})
