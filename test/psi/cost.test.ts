import { expect, test } from "vitest"
import { opcodesPerDecision } from "../../bench/mind/opcodes"

test.each(["nothing", "a motive begins", "a motive ends", "a verdict", "all has failed"] as const)(
    "a decision among 8 motives and 16 actions takes under 16,000 opcodes after: %s",
    news => {
        const opcodes = opcodesPerDecision(8, news)
        expect(opcodes).toBeGreaterThan(opcodesPerDecision(1, news))
        expect(opcodes).toBeLessThan(16_000)
    },
)
