import { expect, test } from "vitest"
import { suite } from "../../support/firmware"

const add = suite(`
    function log(line: unknown) { console.log("" + line) }
    async function failure(action: () => unknown) {
        try { action() } catch (error) { return (error as Error).name + ": " + (error as Error).message }
        return "no failure"
    }
    import { activeAlerts, programme, Programme, sleep } from "weensy"
    const steps = [{ to: 10, holdMs: 10_000 }, { to: 20, overMs: 30_000, holdMs: 10_000 }, { to: 2 }]
    let reading: number
    const sensor = { value: () => reading }
    const MINUTE = 60_000, waitFor = { sensor, within: 10 }
    const firing = [{ to: 620, perHour: 120 }, { to: 920, perHour: 300, holdMs: 60 * MINUTE }, { to: 20 }]
    /** A kiln that follows its target, up to the most that it can reach. */
    async function fire(plan: Programme, minutes: number, most = 2000) {
        for (let minute = 0; minute < minutes; minute++) {
            await sleep(MINUTE)
            reading = Math.min(most, plan.value())
        }
    }
    function show(plan: Programme) { log(plan.step() + " " + Math.round(plan.value()) + " " + Math.round(plan.leftMs() / MINUTE)) }
    function showAlerts() { log(activeAlerts().map(alert => alert.text).join()) }`)

function rule(name: string, body: string, expected: string[]) {
    const run = add(body)
    test(name, () => expect(run({}, 86_400_000).lines.filter(line => !line.startsWith("~"))).toEqual(expected))
}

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
    log(await failure(() => programme("d", { steps: [{ to: 1, overMs: 5 }] }).value()))
    log(await failure(() => programme("e", { steps: [{ to: 1, overMs: 5, perHour: 5 }] })))`,
    [
        "StartError: a: a programme needs at least one step",
        'StartError: b: step 2: "to" must be a number',
        "StartError: c: step 1: overMs and holdMs must be numbers, 0 or more",
        "StartError: d: step 1 ramps from a reading, so give waitFor, or make it a need's target",
        "StartError: e: step 1: give overMs or perHour, not both",
    ],
)

rule(
    "a programme begins with a rate from the reading, and a pause stops its time",
    `const plan = programme("plan", { steps: firing, waitFor })
    reading = 80; show(plan); await fire(plan, 60); show(plan)
    plan.pause(); await fire(plan, 60); show(plan); plan.start(); await fire(plan, 30); show(plan)`,
    ["1 80 390", "1 200 330", "1 200 330", "1 260 300"],
)

rule(
    "a warm start goes on from the reading, in whichever ramp that lies",
    `const plan = programme("plan", { steps: firing, waitFor })
    reading = 770; show(plan)`,
    ["2 770 90"],
)

rule(
    "a skip, or a reading that was lost in a hold, is made up for at the ramp's rate, and the hold is not repeated",
    `const plan = programme("plan", { steps: firing, waitFor })
    reading = 320; plan.skip(); show(plan); await fire(plan, 30); show(plan); await fire(plan, 120); show(plan)
    reading = undefined; plan.value(); await sleep(MINUTE); reading = 770; show(plan); await fire(plan, 12); show(plan); showAlerts()`,
    ["2 320 180", "2 470 150", "2 920 30", "2 770 60", "2 830 48", ""],
)

rule(
    "a reading that falls behind calls a person, and the target waits for it",
    `const plan = programme("plan", { steps: firing, waitFor })
    reading = 20; plan.value(); await fire(plan, 115, 200); showAlerts(); await fire(plan, 30, 200); showAlerts(); log(plan.value())
    await fire(plan, 40); showAlerts()`,
    ["", "plan has fallen behind: step 1 wants 260, and the reading is 200; check its outputs and the load", "220", ""],
)

rule(
    "a hold that is never reached calls a person, and a slow cooling at the end does not",
    `const plan = programme("plan", { steps: firing, waitFor })
    reading = 900; await fire(plan, 80, 900); showAlerts()
    plan.skip(); for (let hour = 0; hour < 5; hour++) { await sleep(60 * MINUTE); plan.value() } showAlerts()`,
    ["plan cannot finish: step 2 wants 920, and the reading is 900; check its outputs and the load", ""],
)

rule(
    "with an idle value it waits to be started, and comes back there",
    `const plan = programme("plan", { steps: [{ to: 100, holdMs: 10 * MINUTE }], idle: 5 })
    await fire(plan, 5); show(plan); plan.start(); await fire(plan, 5); show(plan); await fire(plan, 6); show(plan)
    plan.start(); plan.stop(); show(plan)`,
    ["1 5 0", "1 100 5", "1 5 0", "1 5 0"],
)
