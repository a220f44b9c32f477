import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { afterAll, expect, test } from "vitest"
import { csvOf, record } from "../../bench/support/logged-worlds"
import { POT_DAY } from "../sim/fit/support"
import { smallProject, startWeensy } from "../support/small-project"

const root = smallProject({
    "log.csv": csvOf(record(POT_DAY)),
    "idle.csv": csvOf(record({ ...POT_DAY, control: () => ({ heater: 0 }) })),
    "scenarios/fitted.yaml": `
        duration: 20m
        world: { file: ../fitted-world.yaml }
        steps:
          - { at: 1s, override: { heater: on } }
          - { at: 20m, expect: { temperature: { min: 25, max: 27 } } }`,
})
afterAll(() => rmSync(root, { recursive: true }))

async function weensy(...words: string[]) {
    const run = startWeensy(root, ...words)
    return { status: await run.status, output: run.output }
}

test("with no flags it writes a world that a scenario runs in, and keeps the file that was there", async () => {
    writeFileSync(join(root, "fitted-world.yaml"), "# mine\n")
    const { status, output } = await weensy("fit", "log.csv")
    expect(output).toMatch(/temperature: error 0\.0\d+ °C RMS.*misses the last quarter by[^]*Trust: good/)
    expect(status).toBe(0)
    expect(readFileSync(join(root, "fitted-world.yaml.old"), "utf8")).toBe("# mine\n")
    expect(readFileSync(join(root, "fitted-world.html"), "utf8")).toContain("A world fitted to log.csv")
    expect(await weensy("test", "scenarios/fitted.yaml")).toMatchObject({ status: 0 })
})

test.each([
    [["idle.csv"], /idle.csv: "heater" never changes/],
    [["log.csv", "--sensor", "temperature=tmp"], /no column "tmp"/],
    [["log.csv", "--watts", "heatr=40"], /no output "heatr"; did you mean "heater"/],
    [["log.csv", "--sensor", "=2"], /needs a word on each side/],
    [["log.csv", "--report", "log.csv"], /must be three files/],
])("%j is refused, and nothing is written", async (words, message) => {
    expect(await weensy("fit", ...words, "--out", "no.yaml")).toEqual({
        status: 2,
        output: expect.stringMatching(message),
    })
    expect(existsSync(join(root, "no.yaml"))).toBe(false)
})
