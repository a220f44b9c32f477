import { expect, test } from "vitest"
import { runFiles } from "./compare"
import { generateBatch } from "./structures/program"

/** For a long run: WEENSY_GENERATED=3000 npx vitest run test/tools/compile/generated/structures */
const COUNT = Number(process.env.WEENSY_GENERATED ?? 100)
/** As many as fit the limit on code with no passes. */
const BATCH = 25
const FIRSTS = Array.from({ length: Math.ceil(COUNT / BATCH) }, (_, index) => 1 + index * BATCH)

test.each(FIRSTS)(
    "programs with arrays, closures, JSON and imports, from seed %i on, print what Node prints",
    async first => {
        const { node, plain, optimised } = await runFiles(
            generateBatch(Array.from({ length: BATCH }, (_, at) => first + at)),
        )
        expect(node.length).toBeGreaterThan(5 * BATCH)
        expect(plain).toEqual(node)
        expect(optimised).toEqual(node)
    },
)
