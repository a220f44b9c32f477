import { expect, test } from "vitest"
import { runGenerated } from "./compare"

/** For a long run: WEENSY_GENERATED=2000 npx vitest run test/tools/compile/generated */
const COUNT = Number(process.env.WEENSY_GENERATED ?? 12)
const SEEDS = Array.from({ length: COUNT }, (_, index) => index + 1)

test.each(SEEDS)(
    "generated program %i prints the same in Node and on the VM, with and without the passes",
    async seed => {
        const { node, plain, optimised } = await runGenerated(seed)
        expect(node.length).toBeGreaterThan(10)
        expect(plain).toEqual(node)
        expect(optimised).toEqual(node)
    },
)
