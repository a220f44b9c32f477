// Shapes of code that are rare in weensy itself, and that the optimiser must still take.
import { expect, test } from "vitest"
import { UnknownShape } from "../../../../tools/compile/bytecode/code"
import { readImage, writeImage } from "../../../../tools/compile/bytecode/image"
import { draftOf, packageRoot } from "../../../../tools/compile/draft"
import { optimize } from "../../../../tools/compile/optimize"
import { compileSource, runToEnd } from "../../../support/firmware"

test("a variable that only its closures mention is kept apart for each maker", () => {
    const source = `function smoothed() {
            let last: number
            return (reading: number) => (last = ((last ?? reading) + reading) / 2)
        }
        function nested() {
            let count: number
            return () => () => (count = (count ?? 0) + 1)
        }
        function pair(start: number) {
            const next = nested()
            return () => start + next()()
        }
        const smooth = smoothed()
        const [first, second] = [pair(10), pair(20)]
        console.log([smooth(2), smooth(4), first(), first(), second()].join(" "))
        console.log("done")`
    expect(compileSource(source).warnings).toEqual([])
    expect(runToEnd(source).lines).toEqual(["2 3 11 12 21"])
})

test("a program with the stock readSetting and fetch is optimised, and runs", () => {
    const source = `import { readSetting, writeSetting } from "@devicescript/settings"
        import { fetch } from "@devicescript/net"
        console.log(await readSetting("goal", 19))
        await writeSetting("goal", 21)
        console.log(await readSetting("goal", 19))
        try { await fetch("gopher://localhost") } catch (error) { console.log("refused") }
        console.log("done")`
    expect(compileSource(source).warnings).toEqual([])
    expect(runToEnd(source).lines).toEqual(["19", "21", "refused"])
})

test("the stock readSetting and weensy's store both work in one firmware", () => {
    const source = `import { readSetting, writeSetting } from "@devicescript/settings"
        import { sleep, startFirmware, stored } from "weensy"
        const count = stored("count", { version: 1, initial: await readSetting("start", 5) })
        startFirmware({ outputs: [], inputs: [], mind: [] })
        await sleep(5000)
        count.value++
        await writeSetting("goal", 21)
        console.log("saved", count.value, await count.save(), await readSetting("goal", 19))
        console.log("done")`
    const { lines } = runToEnd(source)
    expect(lines).toContain("saved 6 true 21")
    expect(lines.join()).not.toContain("unreadable")
})

test("a function that the optimiser cannot follow is named by its line, with advice", () => {
    const files = { "odd.ts": "console.log(1)\nfunction odd() { return 2 }\nconsole.log(odd())" }
    const { binary, debug: dbg } = draftOf({ root: packageRoot, entry: "odd.ts", files })
    const image = readImage(binary)
    const NO_OPCODE = 127
    image.functions[dbg.functions.findIndex(({ name }) => name === "odd")].code[0] = NO_OPCODE
    let failure: UnknownShape
    try {
        optimize(writeImage(image), dbg as never)
    } catch (error) {
        failure = error
    }
    expect(failure).toBeInstanceOf(UnknownShape)
    expect(failure.explain(dbg)).toMatch(/^odd.ts:2: the optimiser cannot follow this function.*--no-optimize$/)
})
