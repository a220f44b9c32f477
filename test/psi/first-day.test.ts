// Mistakes of wiring and changes of load from the first boot on, each beside the healthy case that is most like it.
import { readdirSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { loadScenario } from "../../sim/scenario/scenario"
import { packageRoot } from "../../tools/compile/compile"
import { kilnRig, play } from "../sim/kiln"

const FOLDER = join(packageRoot, "test/psi/first-day")

/** What the first alert that names an output must say, beyond what the scenario asks. */
const SAYS = {
    "crossed-plugs.yaml": /^fridge works backwards: beer rises while it runs.*are its plug and the belt's crossed\?/,
    "swapped-probes.yaml": /^belt has no effect.*room follows it and beer does not/,
    "inverted-relay.yaml": /^heater may be stuck on.*active-low/,
    "inverted-relay-cold.yaml": /^heater works backwards: water falls while it runs.*active-low/,
}

describe.each(readdirSync(FOLDER))("the %s", device => {
    test.each(readdirSync(join(FOLDER, device, "scenarios")))("passes %s", async file => {
        const scenario = loadScenario(join(FOLDER, device, "scenarios", file))
        const run = await play(scenario, kilnRig(`../../psi/first-day/${device}/main.ts`))
        expect(run.checks.length).toBeGreaterThan(0)
        expect(run.checks.filter(({ verdict }) => verdict !== "passed")).toEqual([])
        if (SAYS[file]) expect(run.of("alert").find(({ name }) => !name.includes(" too ")).text).toMatch(SAYS[file])
    })
})
