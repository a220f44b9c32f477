import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { runScenario, simulate } from "../../sim/index"
import { rulesSchema, stepSchema } from "../../sim/scenario/schema"
import { scratch } from "./kiln"

const blocks = (page, language) =>
    [...readFileSync(`docs/${page}.md`, "utf8").matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"))].map(
        match => match[1],
    )

test("the docs have every step and every rule", () => {
    const page = readFileSync("docs/scenarios.md", "utf8")
    for (const key of Object.keys({ ...stepSchema.shape, ...rulesSchema.shape })) expect(page).toContain(`\`${key}`)
})

test("the test in the docs passes", async () => {
    const example = blocks("scenarios", "ts")[0].replace(/^import .*/gm, "")
    await new Function("simulate", "expect", "test", `return (\n${example})`)(simulate, expect, (_, body) => body())
})

test("the world in the docs closes the loop", async () => {
    const scenario = `duration: 20m\n${/world: \{ module.*?\}/.exec(readFileSync("docs/scenarios.md", "utf8"))[0]}`
    const { summary } = await runScenario(
        join(scratch({ "kettle.ts": blocks("scenarios", "ts")[1], "s.yaml": scenario }), "s.yaml"),
    )
    expect(summary.sensors.temperature.min).toBeCloseTo(12, 0)
    expect(summary.sensors.temperature.max).toBeGreaterThan(20)
})
