// `npm run test:unoptimized` runs every other test without the passes.
import { afterEach, expect, test, vi } from "vitest"
import { runScenario } from "../../../sim/scenario/run"
import { loadScenario } from "../../../sim/scenario/scenario"
import type { SimEvent } from "../../../sim/session/events"
import { vmRig } from "../../../sim/targets/vm/vm-target"
import { packageRoot } from "../../../tools/compile/compile"
import { compileFirmware } from "../../../sim/trial/firmware"
import { CODE_LIMIT_BYTES } from "../../../tools/compile/language/size"
import { codeBytes } from "../../../tools/compile/program"
import { NO_OPTIMIZE } from "../../../tools/compile/switches"
import { loadProject } from "../../../tools/project/project"
import { compileSource } from "../../support/firmware"

afterEach(() => vi.unstubAllEnvs())

async function eventsOf(scenario: string, optimize: boolean): Promise<SimEvent[]> {
    vi.stubEnv(NO_OPTIMIZE, optimize ? "" : "1")
    const program = compileFirmware(loadProject(packageRoot))
    const events: SimEvent[] = []
    await runScenario(loadScenario(`${packageRoot}/scenarios/${scenario}`), vmRig(program), {
        onEvent: event => events.push(event),
    })
    return events.filter(({ kind }) => ["output", "boot", "panic", "start", "alert", "flashWrite"].includes(kind))
}

test("the greenhouse does the same at the same times with the fewest passes that make it fit as with all", async () => {
    const plain = await eventsOf("a-day.yaml", false)
    expect(plain.length).toBeGreaterThan(50)
    expect(await eventsOf("a-day.yaml", true)).toEqual(plain)
})

test("--no-optimize leaves out every pass, but for a program that would then not fit, of which it warns", () => {
    const body = "if (isVerbose) console.log(level, level, level, level, level, level);".repeat(30)
    const step = (_: unknown, index: number) => `function step${index}(level: number) { ${body} }; step${index}(1)`
    const build = (count: number) =>
        compileSource(["let isVerbose = false", ...Array.from({ length: count }, step)].join("\n"))
    vi.stubEnv(NO_OPTIMIZE, "1")
    const [small, large] = [build(2), build(100)]
    expect(codeBytes(small)).toBeGreaterThan(1000)
    expect(small.warnings).toEqual([])
    expect(codeBytes(large)).toBeLessThan(CODE_LIMIT_BYTES)
    expect(large.debug.functions.filter(({ size }) => size > 0).length).toBeGreaterThan(100)
    expect(large.warnings).toEqual([expect.stringMatching(/^warning: with no passes the program has \d+ bytes/)])
})
