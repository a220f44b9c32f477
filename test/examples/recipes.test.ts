// Each recipe as `weensy init` makes it. Their audits and all their sizes take minutes, and are in bench/recipes.ts.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, beforeAll, describe, expect, test } from "vitest"
import { runScenario } from "../../sim/scenario/run"
import { loadScenario } from "../../sim/scenario/scenario"
import { vmRig } from "../../sim/targets/vm/vm-target"
import { boardWiring, buildForBoard } from "../../sim/trial/build"
import { wiringWarnings } from "../../tools/boards/checks"
import { compileFirmware } from "../../sim/trial/firmware"
import { createProject } from "../../tools/project/new-project"
import { loadProject } from "../../tools/project/project"
import { recipeFolder, RECIPES } from "../../tools/project/recipes"

/** A whole build is three compiles, so the others get the first, which checks the wiring. */
const LARGEST = "incubator"
/** Their scenarios take a compile each. Their boards are left to the benchmark, but for the most crowded. */
const WIRED_IN_BENCH = ["hot-tub", "coop-door", "bathroom-fan", "mushroom-tent", "kiln"]
/** 8 KB to spare. */
const MOST_CODE_BYTES = 57_344
const UPDATER_HEAP_BYTES = 1200

const home = mkdtempSync(join(tmpdir(), "weensy-recipes-"))
afterAll(() => rmSync(home, { recursive: true }))

describe.each(Object.keys(RECIPES))("the %s", name => {
    const root = join(home, name)
    beforeAll(() => createProject(root, name))

    test.each(readdirSync(join(recipeFolder(name), "scenarios")))("passes %s", async file => {
        const rig = vmRig(compileFirmware(loadProject(root)))
        const { checks } = await runScenario(loadScenario(join(root, "scenarios", file)), rig)
        expect(checks.length).toBeGreaterThan(0)
        expect(checks.filter(({ verdict }) => verdict !== "passed")).toEqual([])
    })

    if (name === LARGEST) {
        test("builds for an ESP32 with the network, no warning and room to spare", () => {
            const { sizes, warnings, overruns } = buildForBoard(loadProject(root), "esp32_devkit_c")
            expect([...warnings, ...overruns]).toEqual([])
            expect(sizes.code.bytes).toBeLessThanOrEqual(MOST_CODE_BYTES)
            expect(sizes.heap.bytes + UPDATER_HEAP_BYTES).toBeLessThanOrEqual(sizes.heap.budgetBytes)
        })
    } else if (!WIRED_IN_BENCH.includes(name)) {
        const boards = Object.keys(loadProject(recipeFolder(name)).boards).filter(board => board.startsWith("esp32"))
        // Each recipe takes another of its ESP32s in turn, which is a sample of them all at the cost of one.
        const board = boards[Object.keys(RECIPES).indexOf(name) % boards.length]
        test(`compiles for ${board} with the network, and its wiring can work`, () => {
            expect(wiringWarnings(boardWiring(loadProject(root), board))).toEqual([])
        })
    }

    test("has the pins of both boards in its README, and no others", () => {
        const pinsIn = (...files: string[]): string[] => {
            const text = files.map(file => readFileSync(join(root, file), "utf8")).join("\n")
            return [...new Set(text.match(/\bG?P\d+\b/g))].sort()
        }
        expect(pinsIn("README.md")).toEqual(pinsIn("boards/pico.ts", "boards/esp32_devkit_c.ts"))
    })
})
