// The routes between a user's own files are in generated/structures. These are the rest.
import { expect, test } from "vitest"
import { compileSource, runToEnd } from "../../../support/firmware"
import { runFiles } from "../generated/compare"

test("exported variables, namespaces and imports of types behave as in JavaScript", async () => {
    const { node, optimised } = await runFiles({
        "counter.ts": `import type { Late } from "./late"
            export let count = 1
            export function bump(_?: Late) { count++ }
            export enum Mode { Off, On }
            export default count
            console.log("counter")`,
        "late.ts": `import { count } from "./counter"
            export interface Late {}
            console.log("late " + count)`,
        "shape.ts": `export default interface Shape { sides: number }
            console.log("never run")`,
        "base.ts": `export default class { kind() { return "base" } }`,
        "main.ts": `import first, * as counter from "./counter"
            import { count, type Mode } from "./counter"
            import "./late"
            import type Shape from "./shape"
            export type { default as Figure } from "./shape"
            import Base from "./base"
            import bump = counter.bump
            namespace Pump.Limits {
                export let runs = 0
                console.log("namespace")
            }
            class Derived extends Base {}
            const mode: Mode = counter.Mode.On
            const shape: Shape = { sides: 3 }
            bump()
            counter.bump()
            Pump.Limits.runs += 2
            Pump.Limits.runs = Pump.Limits.runs * shape.sides
            const name: "count" | "default" = count > 1 ? "count" : "default"
            const { count: now } = counter
            console.log([first, count, counter.count, { count }.count, counter[name], now, counter.Mode[mode]].join())
            console.log(new Derived().kind() + Pump.Limits.runs)
            console.log("done")`,
    })
    expect(node).toEqual(["counter", "late 1", "namespace", "1,3,3,3,3,3,On", "base6"])
    expect(optimised).toEqual(node)
})

test("weensy and the platform can be imported as namespaces, and their names used in a shorthand", () => {
    const source = `import * as w from "weensy"
        import * as ds from "@devicescript/core"
        import * as settings from "@devicescript/settings"
        import { millis } from "@devicescript/core"
        import { sleep } from "weensy"
        const { actor } = w
        const kit = { millis, sleep }
        const start = ds.millis()
        await w.sleep(1000)
        await kit.sleep(1000)
        console.log(Math.round((kit.millis() - start) / 1000), typeof actor, await settings.readSetting("a", 5))
        console.log("done")`
    expect(runToEnd(source).lines).toEqual(["2 function 5"])
})

test("a namespace with a variable that may change cannot be handed on", () => {
    const files = { "counter.ts": "export let count = 1" }
    expect(() => compileSource('import * as counter from "./counter"\nconsole.log([counter])', files)).toThrow(
        /program.ts:2:14: .* would not follow its variable count; hand on a function/,
    )
})
