import { expect, test } from "vitest"
import { type Run, suite } from "../support/firmware"

const firmware = suite(`
    import * as ds from "@devicescript/core"
    import { activeAlerts, actor, actuator, Actuator, ActuatorOptions, interlock, sleep, supervisor, workerChild } from "weensy"
    import { skipRestAtBoot } from "./src/parts/actuator"
    import { useWriter, WriteRequest } from "./src/store/stored"

    let hung = ""
    let writes = 0
    let storeWorks = true

    function declare(name: string, options: ActuatorOptions): Actuator {
        const part = actuator(name, options)
        let level = 0
        part.wire({
            write: async (next: number) => {
                if (hung === name) await ds.suspend()
                if (next !== level) console.log("@" + name + " " + next)
                level = next
            },
        })
        return part
    }
    async function run(...parts: Actuator[]) {
        skipRestAtBoot()
        const store = actor<void, WriteRequest>({
            init: () => {},
            handle: (_, request) => { if (request.reply) { writes++; request.reply.send(storeWorks) } },
        })
        await store.start()
        useWriter(store)
        const tree = supervisor("oneForOne").restartTolerance(Infinity, 1)
        for (const part of parts) tree.add(workerChild(part.name, part).backoff(20, 800))
        await tree.start()
        await sleep(10)
    }
    async function one(options: ActuatorOptions) {
        const part = declare("a", options)
        await run(part)
        return part
    }
`)

/** Switchings as "name level@second", and whatever else the program said. */
function story({ lines, times }: Run) {
    return lines.flatMap((line, index) => {
        if (line.startsWith("~")) return []
        return line.startsWith("@") ? `${line.slice(1)}@${Math.round((times[index] - times[0]) / 1000)}` : line
    })
}

const lease = firmware(`
    const a = await one({ leaseMs: 30000 })
    a.command(1); await sleep(20000)
    a.command(1); await sleep(100000)
    a.command(1, 5000); await sleep(100000)
    a.command(1, 0); await sleep(1000)`)
test("an output is on only while its command is renewed, and a duration of zero is not at all", () => {
    expect(story(lease())).toEqual(["a 1@0", "a 0@50", "a 1@120", "a 0@125"])
})

const wear = firmware(`
    const a = await one({ minOnMs: 120000, minOffMs: 60000 })
    for (let second = 0; second < 290; second++) { a.command(a.level() ? 0 : 1); await sleep(1000) }
    console.log(a.blockedBy())`)
test("a mind that dithers cannot beat the minimum on and off times", () => {
    expect(story(wear())).toEqual(["a 1@0", "a 0@120", "a 1@181", "undefined"])
})

const longest = firmware(`
    const a = await one({ maxRunMs: 60000, minOffMs: 300000 })
    a.command(1, 1e6); await sleep(100000)
    console.log(a.blockedBy())
    await sleep(400000)`)
test("a run ends early enough to outlast a panic's restart, and then rests", () => {
    expect(story(longest())).toEqual(["a 1@0", "a 0@53", "rest", "a 1@353", "a 0@406"])
})

const never = firmware(`
    const a = declare("a", { maxRunMs: 0 }), b = declare("b", { dailyBudgetMs: 0 })
    await run(a, b)
    a.command(1); b.override("on"); await sleep(60000)
    console.log(a.blockedBy() + " " + b.blockedBy())`)
test("a limit of zero means not at all", () => {
    expect(story(never())).toEqual(["budget budget"])
})

function mostOnInAnyDay({ lines, times }: Run) {
    const edges = times.filter((_, index) => lines[index]?.startsWith("@"))
    const runs = edges.flatMap((at, index) => (index % 2 ? [] : [[at, edges[index + 1] ?? at]]))
    const within = (from: number) =>
        runs.reduce((sum, [on, off]) => sum + Math.max(0, Math.min(off, from + 86_400_000) - Math.max(on, from)), 0)
    return {
        most: Math.max(...runs.map(([on]) => within(on))),
        total: runs.reduce((sum, [on, off]) => sum + off - on, 0),
    }
}

const budget = firmware(`
    const a = await one({ maxRunMs: 60000, minOffMs: 300000, dailyBudgetMs: 600000 })
    a.override("on"); await sleep(3 * 86400000)
    console.log("writes " + writes)`)
test("a person's on is held to the budget in any 24 hours, and gets most of it", () => {
    const run = budget({}, 4 * 86_400_000)
    expect(mostOnInAnyDay(run).most).toBeLessThanOrEqual(600_000)
    expect(mostOnInAnyDay(run).total).toBeGreaterThan(3 * 550_000)
    expect(Number(story(run).at(-1)!.split(" ")[1])).toBeLessThan(3 * 15)
})

const unbroken = firmware(`
    const a = await one({ dailyBudgetMs: 3600000, minOnMs: 60000 })
    a.command(1, 1e8); await sleep(7200000)`)
test("one long run is renewed from the budget without a break", () => {
    const [on, off, ...rest] = story(unbroken({}, 86_400_000))
    expect([on, rest]).toEqual(["a 1@0", []])
    expect(off).toMatch(/^a 0@35[89]\d$/)
})

const small = firmware(`
    const a = await one({ dailyBudgetMs: 40000 })
    a.command(1, 1e8); await sleep(600000)`)
test("a budget of seconds, as a dosing pump has, is given in one run", () => {
    const [on, off, ...rest] = story(small({}, 3_600_000))
    expect([on, rest]).toEqual(["a 1@0", []])
    expect(off).toMatch(/^a 0@3\d$/)
})

const unrecorded = firmware(`
    storeWorks = false
    const a = await one({ dailyBudgetMs: 600000 })
    a.command(1, 1e8); await sleep(500000)
    console.log(a.blockedBy() + " " + writes)
    storeWorks = true
    await sleep(120000)`)
test("time that cannot be reserved in flash is not used", () => {
    expect(story(unrecorded())).toEqual(["budget 1", "a 1@600"])
})

const locked = firmware(`
    const a = declare("a", { minOnMs: 10000 }), b = declare("b", {})
    interlock(a, b)
    await run(a, b)
    a.command(1, 1e6); b.command(1, 1e6); await sleep(2000)
    console.log(b.blockedBy())
    b.override("on"); await sleep(18000)
    console.log(a.blockedBy())
    b.override("off"); await sleep(1000)`)
test("interlocked outputs are never on together, and a person's side goes first", () => {
    expect(story(locked())).toEqual(["a 1@0", "interlock", "a 0@10", "b 1@10", "interlock", "b 0@20", "a 1@20"])
})

const unknown = firmware(`
    const a = declare("a", {}), b = declare("b", {})
    interlock(a, b)
    await run(a, b)
    a.command(1, 5000); await sleep(1000)
    hung = "a"
    b.command(1, 1e6); await sleep(30000)
    console.log(activeAlerts()[0].name)
    hung = ""
    await sleep(10000)
    console.log(activeAlerts().length)`)
test("an output that cannot be turned off holds its interlock and calls for a person", () => {
    expect(story(unknown()).map(line => line.replace(/@.*/, ""))).toEqual(["a 1", "a", "a 0", "b 1", "0"])
})

const overridden = firmware(`
    const a = await one({ minOnMs: 120000 })
    a.command(1, 1e6); await sleep(3000)
    a.override("off"); await sleep(7000)
    a.kill(); await sleep(20000)
    a.override("auto"); await sleep(1000)`)
test("a person's off does not wait for the minimum time, and holds through a restart until lifted", () => {
    expect(story(overridden())).toEqual(["a 1@0", "a 0@3", "a 1@30"])
})

const crashed = firmware(`
    const a = await one({ minOnMs: 120000, minOffMs: 60000 })
    a.command(1, 1e6); await sleep(3000)
    a.askToEnd(new Error("crash")); await sleep(67000)
    a.kill(); await sleep(70000)`)
test("a crash or a kill turns the output off at once, and the rest still counts", () => {
    expect(story(crashed())).toEqual(["a 1@0", "a 0@3", "a 1@63", "a 0@70", "a 1@130"])
})

const levels = firmware(`
    const a = await one({ levels: true, safe: 0.25 })
    await sleep(1000)
    a.command(0.5); await sleep(1000)
    a.command(7); await sleep(1000)
    a.command(0, 2000); await sleep(5000)`)
test("an output takes levels, and falls back to a safe level that need not be off", () => {
    expect(story(levels())).toEqual(["a 0.25@0", "a 0.5@1", "a 1@2", "a 0@3", "a 0.25@5"])
})

const senseless = firmware(`
    const cases: ActuatorOptions[] = [{ minOnMs: -1 }, { maxRunMs: NaN }, { safe: 0.5 }, { safe: 1, maxRunMs: 5 }, { minOnMs: 60000, maxRunMs: 30000 }]
    for (const options of cases) {
        try { await one(options) } catch (error) { console.log((error as Error).message) }
    }
    try { declare("a", {}).command(NaN) } catch (error) { console.log((error as Error).message) }`)
test("a negative or NaN setting is refused by name", () => {
    const causes = ["minOnMs", "maxRunMs", "safe must", "on when safe", "does not fit", "cannot be at NaN"]
    expect(story(senseless())).toEqual(causes.map(cause => expect.stringMatching(new RegExp(`a: .*${cause}`))))
})
