// WEENSY_GENERATED=100 tries more.
import { expect, test } from "vitest"
import { runScenario } from "../../../../sim/scenario/run"
import { scenarioFrom } from "../../../../sim/scenario/scenario"
import { vmRig } from "../../../../sim/targets/vm/vm-target"
import { compileFirmware } from "../../../../sim/trial/firmware"
import { packageRoot } from "../../../../tools/compile/compile"
import { hasCodeFrom } from "../../../../tools/compile/language/size"
import { generate } from "./generate"

const seeds = Array.from({ length: Number(process.env.WEENSY_GENERATED ?? 3) }, (_, index) => index + 1)

test.each(seeds)(
    "limits and needs hold in the optimised program, by whatever route they came (seed %i)",
    async seed => {
        const { source, scenario } = generate(seed)
        const program = compileFirmware({ root: packageRoot, entry: "routes.ts" }, { files: { "routes.ts": source } })
        const { checks } = await runScenario(scenarioFrom(scenario), vmRig(program))
        expect(checks.length).toBeGreaterThan(10)
        expect(checks.filter(({ verdict }) => verdict !== "passed")).toEqual([])
        // Else the build could pass by keeping everything.
        expect(hasCodeFrom(program, "parts/guard.ts")).toBe(false)
    },
)
