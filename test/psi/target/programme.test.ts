import { rules } from "../../support/firmware"

const rule = rules(`
    import { programme, sleep } from "weensy"
    const steps = [{ to: 10, holdMs: 10_000 }, { to: 20, overMs: 30_000, holdMs: 10_000 }, { to: 2 }]
    let reading: number
    const sensor = { value: () => reading }`)

rule(
    "a programme holds, ramps in hundredths, and stays at its last value",
    `const plan = programme("plan", { steps })
    for (const ms of [5000, 15_000, 25_000, 60_000]) {
        await sleep(ms)
        log(plan.step() + " " + plan.value() + " " + plan.isDone())
    }`,
    ["1 10 false", "2 13.33 false", "2 20 false", "3 2 true"],
)

rule(
    "a hold waits for the reading to arrive, and not for it to stay",
    `const plan = programme("plan", { steps, waitFor: { sensor, within: 1 } })
    for (const next of [undefined, 15, 10.5, 15]) {
        reading = next
        await sleep(6000)
        log(plan.step())
    }`,
    ["1", "1", "1", "2"],
)

rule(
    "a programme begins again at any step that it has",
    `const plan = programme("plan", { steps })
    await sleep(60_000)
    plan.restart(2)
    log(plan.step() + " " + plan.value())
    log(await failure(() => plan.restart(4)))`,
    ["2 10", "RangeError: plan: has no step 4"],
)

rule(
    "steps that make no sense are refused",
    `log(await failure(() => programme("a", { steps: [] })))
    log(await failure(() => programme("b", { steps: [{ to: 1 }, { to: NaN }] })))
    log(await failure(() => programme("c", { steps: [{ to: 1, holdMs: -1 }] })))
    log(await failure(() => programme("d", { steps: [{ to: 1, overMs: 5 }] })))`,
    [
        "StartError: a: a programme needs at least one step",
        'StartError: b: step 2: "to" must be a number',
        "StartError: c: step 1: overMs and holdMs must be numbers, 0 or more",
        "StartError: d: step 1 has nothing to ramp from; put a step with the starting value before it",
    ],
)
