import { describe, expect } from "vitest"
import { rules } from "./rig"

const { rule } = rules(`\nimport { need } from "weensy"`)

describe("a declaration that makes no sense is refused by name", () => {
    const withNeed = (more: string) =>
        `const a = level("a", 50, { ${more} }); await refusal([a], [switcher("up", a, 10)])`
    const withAction = (
        more: string,
        budget = "undefined",
    ) => `const a = level("a", 50), output = relay("out", { watts: 50 })
        await refusal([a], [action("act", { ${more} })], ${budget})`
    const withTroubles = (list: string) =>
        `const a = level("a", 50); troubles = [${list}]; await refusal([a], [switcher("up", a, 10)])`
    const leak = (more: string) => `trouble("leak", { ${more} })`
    const sound = "output, effects: [raises(a, 1)]"
    for (const [body, message] of [
        [withNeed("low: 70"), "a: low (70) must be under high (60)"],
        [withNeed("high: NaN"), "a: high must be a number"],
        [withNeed("criticalLow: 45"), "a: low (40) must be over criticalLow (45)"],
        [withNeed("criticalHigh: undefined"), "a: high (60) must be under criticalHigh (undefined)"],
        [withNeed("low: undefined, high: undefined"), "a: needs a low or a high bound"],
        [withNeed("hysteresis: NaN"), "a: needs 0 <= margin < hysteresis"],
        [withNeed("importance: -1"), "a: importance must be positive"],
        [withNeed("sensor: undefined"), "a: needs a sensor"],
        [`const a = level("a", 50); await refusal([a, a], [])`, "a: declared twice"],
        [
            `const a = upkeep("a", { everyMs: NaN }); await refusal([a], [action("act", { run: () => {}, effects: [raises(a, 1)] })])`,
            "a: everyMs must be positive",
        ],
        [
            `const a = upkeep("a", { everyMs: 9 }); await refusal([a], [switcher("up", a, 1)])`,
            "up: never ends, so cannot restore a; give runMs",
        ],
        [
            `const a = need("a", { sensor: gauge("a", 50), target: 50, tolerance: 1 }); await refusal([a], [])`,
            "a: a target needs a criticalLow, a criticalHigh or both: the readings that call you",
        ],
        [withAction("effects: [raises(a, 1)]"), "act: needs either an output or a run function"],
        [withAction("output, effects: []"), "act: has no effects"],
        [withAction("output, effects: [raises(a, NaN)]"), "act: its effect on a must be a positive amount"],
        [withAction("output, effects: [raises(a, 1), lowers(a, 1)]"), "act: has two effects on a"],
        [
            withAction('output, effects: [raises(level("b", 1), 1)]'),
            "act: has an effect on a need that is not among the needs",
        ],
        [withAction(`${sound}, cost: 0`), "act: withinMs and cost must be positive"],
        [withAction(`${sound}, runMs: -1`), "act: runMs needs an output, and 0 < runMs <= withinMs"],
        [withAction(sound, "40"), "act: watts must be from 0 to the power budget"],
        [withAction(sound, "NaN"), "mind: powerBudgetWatts must be positive"],
        [`mind({ needs: [], actions: [] }); ${withNeed("")}`, "mind: a firmware has only one"],
        [withTroubles(leak("shows: lowers(a, NaN)")), "leak: its effect on a must be a positive amount"],
        [withTroubles(leak("shows: lowers(a, 1), withinMs: 0")), "leak: withinMs must be positive"],
        [
            withTroubles(leak('shows: lowers(a, 1), unless: raises(level("b", 1), 1)')),
            "leak: needs an effect on a sensed need of the mind",
        ],
        [withTroubles(Array(2).fill(leak("shows: lowers(a, 1)")).join()), "leak: declared twice"],
    ]) {
        rule(message, body, ({ said }) => expect(said).toEqual([`root: mind: needs: ${message}`]))
    }
})
