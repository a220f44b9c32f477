// The first pages and the tutorial are followed in test/cli/init.test.ts, and those on actors in test/otp/docs.test.ts.
import { rmSync } from "node:fs"
import { basename, join } from "node:path"
import { afterAll, describe, expect, test } from "vitest"
import { parse } from "yaml"
import { runScenario } from "../../sim/index"
import { buildAll } from "../../sim/trial/build-all"
import { compile, packageRoot } from "../../tools/compile/compile"
import { smallProject } from "../support/small-project"
import { blocksOf, pages } from "./manual"

const RUN_ELSEWHERE = /README|tutorial|first-|otp\//
/** Code for Node is run in test/sim/docs.test.ts, and Home Assistant's automations by test/net/support/automations.ts. */
const FOR_ANOTHER_HOST = /from "weensy\/sim"|^- alias:/m
const LOGS = {
    "shed.csv": "time,Temp (°F)\n2026-01-01 00:00,66.65\n2026-01-01 00:10,68.9\n",
    "bed-3.csv": "time,raw\n2026-01-01 00:00,480\n2026-01-01 00:10,470\n",
}

const roots: string[] = []
afterAll(() => roots.forEach(root => rmSync(root, { recursive: true })))

function project(files: Record<string, string>) {
    roots.push(smallProject(files))
    return roots.at(-1)
}

const hasCode = (page: string) => blocksOf(page).some(({ language }) => language === "ts" || language === "yaml")

describe.each(pages.filter(page => hasCode(page) && !RUN_ELSEWHERE.test(page)))("%s", page => {
    const blocks = blocksOf(page).filter(({ text }) => !FOR_ANOTHER_HOST.test(text))
    const named = Object.fromEntries(blocks.filter(block => block.file).map(({ file, text }) => [file, text]))
    let firmware: string | undefined

    blocks.forEach(({ file, language, text }, index) => {
        if (language === "ts" && text.includes("startFirmware(")) {
            firmware = text
            test(`firmware ${index + 1} runs for ten minutes with no crash and no warning`, async () => {
                const troubles = []
                await runScenario(
                    { duration: "10m" },
                    {
                        project: project({ ...named, "src/main.ts": text }),
                        onEvent: event => /exit|panic|warning|refused/.test(event.kind) && troubles.push(event),
                    },
                )
                expect(troubles).toEqual([])
            })
        } else if (file?.startsWith("boards/")) {
            test(`${file} builds`, async () => {
                const config = JSON.stringify({ boards: { [basename(file, ".ts")]: {} } })
                expect(await buildAll(project({ ...named, "devs.config.json": config }), {})).toBe(0)
            })
        } else if (language === "yaml") {
            const main = firmware
            test(`scenario ${index + 1} passes, with the firmware above it or else the greenhouse`, async () => {
                const scenario = parse(text).duration ? text : `duration: 5m\n${text}`
                const root = project({ ...named, ...LOGS, "src/main.ts": main ?? "", "shown.yaml": scenario })
                const { verdict } = await runScenario(join(root, "shown.yaml"), { project: main ? root : packageRoot })
                expect(verdict).toBe("passed")
            })
        }
    })

    const fragments = blocks.filter(
        ({ file, language, text }) => language === "ts" && !file && !text.includes("startFirmware("),
    )
    if (fragments.length === 0) return
    test("its other code compiles", () => {
        const files = Object.fromEntries(fragments.map(({ text }, index) => [`example${index}.ts`, text]))
        const entry = fragments.map((_, index) => `import "./example${index}"`).join("\n")
        const { warnings } = compile({
            root: packageRoot,
            entry: "examples.ts",
            files: { ...named, ...files, "examples.ts": entry },
        })
        expect(warnings).toEqual([])
    })
})
