// Seeded random lives of the whole toolkit, after which nothing may be left.
import { expect, test } from "vitest"
import { boot, type Run } from "../support/firmware"

const RANDOM_LIFE = `
    import * as ds from "@devicescript/core"
    import {
        actor, Actor, DownError, dynamicSupervisor, getState, link, monitor, NameError, Process, pubsub, RefusedError, registry, resume,
        runTask, sleep, StartError, supervisor, supervisorChild, suspend, TimeoutError, trapExits, workerChild, workerPool,
    } from "weensy"
    import { parkedCount, pendingAlarms } from "./src/kernel/scheduler"
    import { tiesOf } from "./src/otp/tie"

    type Job = (self: Node) => void | Promise<void>
    interface Node extends Actor<number, Job> {}

    let seed = 1 + Math.floor(ds.millis() / 1000)
    function random(below: number) {
        seed = (seed * 1597 + 51749) % 244944
        return Math.floor((seed / 244944) * below)
    }

    const names = registry<Record<number, Job>>()
    const bus = pubsub<{ news: number }>()
    const nodes: Node[] = []
    const outcomes: Record<string, number> = {}
    let waiting = 0
    function note(outcome: string) { outcomes[outcome] = (outcomes[outcome] ?? 0) + 1 }
    function any() { return nodes[random(nodes.length)] }
    const nothing: Job = () => {}

    function node(key: number): Node {
        return actor<number, Job>({
            mailbox: 3,
            initTimeoutMs: 200,
            init: async self => {
                if (key >= 0) names.register(key, self)
                bus.subscribe("news", self, () => nothing)
                self.sendEvery(100 + random(200), nothing)
                if (random(3) === 0) trapExits(self, () => nothing)
                const fate = random(30)
                if (fate === 0) throw new Error("failed start")
                if (fate === 1) await sleep(Infinity)
                return 0
            },
            handle: async (state, job, self) => { await job(self); return state },
            terminate: async () => { if (random(6) === 0) await sleep(Infinity) },
        }).deadline(400)
    }

    const jobs: Job[] = [
        () => { throw new Error("crash") },
        self => self.stop(),
        async () => await ds.sleep(random(100)),
        async () => await ds.suspend(),
        self => link(self, any()),
        self => { monitor(self, any(), () => nothing) },
        self => { self.sendAfter(random(5000), jobs[random(jobs.length)]) },
        async () => { await any().call<number>(reply => () => { reply.send(1) }, random(300)) },
        async self => { await runTask(async () => await sleep(Infinity), self) },
        async () => { await pool.run(random(50), 100) },
        () => any().kill(),
    ]
    const pool = workerPool({ size: 2, queue: 2, deadlineMs: 40, work: async (ms: number) => await sleep(ms) }).restartTolerance(20, 1)
    const extras = dynamicSupervisor(node).maxChildren(3).restartTolerance(5, 1).eachChild(child => child.timeout(50).restart("transient"))
    const groups = [supervisor("oneForOne"), supervisor("oneForAll"), supervisor("restForOne")]
    const root = supervisor("oneForOne").restartTolerance(30, 1).add(supervisorChild("pool", pool)).add(supervisorChild("extras", extras))
    for (let key = 0; key < 6; key++) {
        nodes.push(node(key))
        const child = workerChild("n" + key, nodes[key]).timeout(50).restart(key === 5 ? "transient" : "permanent")
        groups[key % 3].add(key < 2 ? child.backoff(10, 80) : child)
    }
    for (let index = 0; index < 3; index++) root.add(supervisorChild("g" + index, groups[index].restartTolerance(4, 1)))

    const actions: (() => void | Promise<void>)[] = [
        () => { any().send(jobs[random(jobs.length)]) },
        () => { names.lookup(random(6)).send(jobs[random(jobs.length)]) },
        async () => { await any().call<number>(reply => async self => { await jobs[random(jobs.length)](self); reply.send(1) }, Infinity) },
        async () => { await any().call<number>(reply => nothing, random(200)) },
        () => { bus.broadcast("news", 1) },
        async () => { (await extras.startChild(-1)).send(jobs[random(jobs.length)]) },
        async () => { await pool.run(random(50), Infinity) },
        async () => { await getState(any(), Infinity) },
        async () => { const held = any(); await suspend(held, 100); await sleep(random(100)); resume(held) },
        () => { if (random(4) === 0) (random(3) ? groups[random(3)] : random(2) ? (pool as Process) : extras).kill() },
    ]
    async function attempt(action: () => void | Promise<void>) {
        waiting++
        try {
            await action()
            note("ok")
        } catch (error) {
            note((error as Error).name)
        }
        waiting--
    }

    for (let step = 0; step < 400; step++) {
        if (!root.isRunning()) await attempt(async () => await root.start())
        attempt.start(actions[random(actions.length)])
        await sleep(random(3) * random(30))
    }
    if (random(2)) await root.stop()
    else root.kill()
    // Long enough only for the sleeps of the actions themselves.
    await ds.sleep(150)
    let ties = 0
    for (const each of nodes) ties += tiesOf(each).length
    console.log(JSON.stringify({ waiting, alarms: pendingAlarms().length, parked: parkedCount(), ties, names: names.keys().length, subscriptions: bus.subscriberCount("news") }))
    console.log(JSON.stringify(outcomes))
    await ds.suspend()`

function runUntilLines(run: Run, count: number) {
    run.vm.runUntil(run.vm.nowMs + 3_600_000, () => run.lines.length >= count || run.panics.length > 0)
    expect(run.lines.length, run.log.slice(-20).join("\n")).toBeGreaterThanOrEqual(count)
}

const SEEDS = Number(process.env.WEENSY_SEEDS ?? 16)

test("after any run of crashes, stops, timeouts and calls, nothing is left and nobody waits", () => {
    const outcomes = new Set<string>()
    for (let seed = 0; seed < SEEDS; seed++) {
        // The uptime seeds the firmware, and the clock's cost varies where the slices end.
        const run = boot(RANDOM_LIFE, { uptimeMs: 1000 * seed, clockReadMs: seed % 2 ? 0.2 : 0.001 })
        runUntilLines(run, 2)
        const left = { ...JSON.parse(run.lines[0]), fibers: run.vm.inspector.fiberCount() }
        // The two fibers are the program's own and the kernel's clock.
        const none = { waiting: 0, alarms: 0, parked: 0, ties: 0, names: 0, subscriptions: 0, fibers: 2 }
        expect(left, `seed ${seed}`).toEqual(none)
        for (const outcome of Object.keys(JSON.parse(run.lines[1]))) outcomes.add(outcome)
    }
    expect([...outcomes].sort()).toEqual(["DownError", "NameError", "RefusedError", "StartError", "TimeoutError", "ok"])
})

const RESTARTS = `
    import * as ds from "@devicescript/core"
    import { actor, dynamicSupervisor, link, monitor, pubsub, registry, sleep, supervisor, workerChild } from "weensy"

    const mode = Math.floor(ds.millis() / 1000)
    const names = registry<{ worker: number }>(), bus = pubsub<{ news: number }>()
    const steady = actor<number, number>({ init: () => 0, handle: state => state })
    const make = () => actor<number, number>({
        init: self => {
            names.register("worker", self)
            bus.subscribe("news", self, value => value)
            monitor(self, steady, () => 0)
            self.sendEvery(60000, 0)
            return 0
        },
        handle: (state, round) => { throw new Error("crash") },
    })
    const worker = make()
    const tree = supervisor("oneForOne").add(workerChild("steady", steady))
    const comers = dynamicSupervisor(make).eachChild(child => child.restart("temporary"))
    if (mode === 3) tree.add(workerChild("comers", comers))
    else tree.restartTolerance(mode === 2 ? Infinity : 100000, mode === 1 ? 3600 : 1).add(workerChild("worker", worker))
    await tree.start()

    async function restart(times: number) {
        for (let round = 0; round < times; round++) {
            const victim = mode === 3 ? await comers.startChild(undefined) : worker
            while (!victim.isRunning()) await sleep(1)
            if (round % 3) victim.send(round)
            else victim.kill()
            await victim.exited()
        }
        await sleep(2000)
        console.log("rest")
        // Each turn allocates, which lets the test collect garbage.
        for (let turn = 0; turn < 10; turn++) await sleep(100)
    }
    await restart(201)
    await restart(10002)`

function heapAtRest(run: Run, rests: number) {
    runUntilLines(run, rests)
    run.vm.inspector.requestCollection()
    run.vm.runUntil(run.vm.nowMs + 250)
    return { bytes: run.vm.inspector.liveBytes(), fibers: run.vm.inspector.fiberCount() }
}

test.each([
    ["100,000 in a second", 0],
    ["100,000 in an hour", 1],
    ["any number", 2],
    ["children that come and go", 3],
])("10,000 restarts leave the heap as they found it, with a supervisor that tolerates %s", (_, mode) => {
    const run = boot(RESTARTS, { uptimeMs: 1000 * mode, clockReadMs: 0.01 })
    const before = heapAtRest(run, 1)
    const after = heapAtRest(run, 2)
    expect(before.bytes).toBeGreaterThan(2000)
    expect(after.fibers).toBe(before.fibers)
    // The count of recent restarts has at most 33 entries of 16 bytes; one leaked byte a restart would be 10,000.
    expect(after.bytes - before.bytes).toBeLessThan(800)
})
