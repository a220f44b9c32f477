import { expect, test } from "vitest"
import { needsPager } from "../../../sim/targets/vm/pager"
import { sourceLine } from "../../../tools/compile/program"
import { boot, compileSource } from "../../support/firmware"

const COUNT = 150
const body = (index: number) => `sum = (sum * 3 + ${index}) & 0xffff;`.repeat(60)
const SOURCE = `import * as ds from "@devicescript/core"
    ${Array.from({ length: COUNT }, (_, index) => `function step${index}(sum: number) { ${body(index)} return sum }`).join(" ")}
    function fail() { throw new Error("here") }
    async function waiter() { try { await ds.sleep(50); fail() } catch (error: any) { console.log("at " + (error.__stack__ as Buffer).getAt(0, "u16")) } }
    waiter.start()
    let sum = 1
    for (let round = 0; round < 3; round++) {
        ${Array.from({ length: COUNT }, (_, index) => `sum = step${index}(sum);`).join(" ")}
        await ds.sleep(10)
    }
    console.log("sum " + sum)
    await ds.sleep(1000)
    ds.restart()`

test("the desktop VM runs twice the code that a board can, past waiting calls and through a restart", () => {
    const program = compileSource(SOURCE, {}, { optimize: false, mayOverflow: true })
    expect([needsPager(program.bytecode), program.bytecode.length > 110_000]).toEqual([true, true])
    let sum = 1
    for (let call = 0; call < 3 * COUNT * 60; call++) sum = (sum * 3 + (Math.floor(call / 60) % COUNT)) & 0xffff

    const run = boot("", { bytecode: program.bytecode })
    run.vm.runUntil(2000, () => run.lines.some(line => line.startsWith("at ")))
    const counter = Number(run.lines.at(-1).slice("at ".length))
    expect(sourceLine(program, run.vm.imageCounter(counter))).toBe("program.ts:3")
    run.vm.runUntil(3000)
    expect(run.lines.filter(line => line.startsWith("sum"))).toEqual([`sum ${sum}`, `sum ${sum}`])
    expect(run.panics).toEqual([0])
})
