// `weensy check` at a board behind a pseudo-terminal: how the board is left.
import { rmSync } from "node:fs"
import { afterAll, describe, test } from "vitest"
import { hasSocat, PtyBoard } from "../support/pty-board"
import { smallProject } from "../support/small-project"
import { type Answerer, inTerminal, KEYS, pick } from "./terminal"

/** Its thermometer rises as if it were held, and its heater tells what is written to it. */
const WIRING = `import { heater, temperature } from "../src/main"
let celsius = 20
temperature.wire({ read: () => 20 + (celsius++ % 10) })
heater.wire({ write: level => console.log("heater " + level) })
`
const root = smallProject({ "boards/wiring.ts": WIRING })
afterAll(() => rmSync(root, { recursive: true }))

const agreeable: Answerer = (question, _, choices) => (question.includes("Which relay") ? pick(choices, "heater") : "y")

async function check(onTestFinished, answer: (board: PtyBoard) => Answerer) {
    const board = await new PtyBoard().plugIn()
    onTestFinished(() => board.close())
    const run = await inTerminal(root, ["check", "--board", "esp32c3_supermini", "--port", board.path], answer(board))
    const boots = board.log.flatMap(line => /^> ~\.\["boot","(\w+)"/.exec(line)?.[1] ?? [])
    return { ...run, board, boots, heater: board.log.findLast(line => line.startsWith("> heater")) }
}

describe.skipIf(!hasSocat)("after a check (skipped without socat)", { timeout: 600_000 }, () => {
    test("that passes, the board runs its firmware", async ({ expect, onTestFinished }) => {
        const { status, screen, board, boots } = await check(onTestFinished, () => agreeable)
        expect([status, boots, board.aborts], screen).toEqual([0, ["check", "power"], []])
        expect(screen).toContain("The board runs its firmware")
        expect(screen).not.toContain("check the wiring with")
    })

    test.concurrent("that finds a relay on, it has no program", async ({ expect, onTestFinished }) => {
        const { status, screen, board } = await check(
            onTestFinished,
            () =>
                (question, ...rest) =>
                    question.includes("Is the relay") ? "n" : agreeable(question, ...rest),
        )
        expect([status, board.resets, board.starts], screen).toEqual([1, 2, 1])
        expect(screen).toMatch(/boards\/wiring.ts:4: [^]*does NOT run its firmware. It has no program/)
    })

    test.concurrent.for([
        ["Ctrl-C", 130],
        ["a pulled cable", 2],
    ] as const)(
        "that %s ends, its outputs are safe, and the command says what it runs",
        async ([cause, wanted], { expect, onTestFinished }) => {
            const { status, screen, heater, boots } = await check(onTestFinished, board => (question, ...rest) => {
                if (!question.includes("Which relay")) return agreeable(question, ...rest)
                if (cause === "Ctrl-C") return KEYS.interrupt
                void board.unplug()
                return ""
            })
            expect([status, heater, boots], screen).toEqual([wanted, "> heater 0", ["check"]])
            expect(screen).toMatch(/does NOT run its firmware.*weensy flash --board esp32c3_supermini/)
        },
    )
})
