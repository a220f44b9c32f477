import { rules } from "../support/firmware"

const rule = rules(`
    import {
        actor, countChildren, dynamicSupervisor, sleep, supervisor, supervisorChild, taskSupervisor, whichChildren, workerPool, WorkerPool,
    } from "weensy"
    import * as ds from "@devicescript/core"

    function zone(name: string) {
        return actor<number, string>({
            init: () => {
                if (name === "bad") throw new Error("no valve")
                log("start " + name)
                return 0
            },
            handle: (state, message, self) => {
                if (message === "crash") throw new Error("boom")
                self.stop()
                return state
            },
            terminate: async (state, reason) => {
                if (reason !== "shutdown") return
                log("stop " + name)
                if (name === "stuck") await ds.suspend()
            },
        })
    }
    async function work(ms: number, index: number) {
        if (ms < 0) throw new Error("bad job")
        await sleep(ms)
        return ms + " by " + index
    }
    async function ask(pool: WorkerPool<number, string>, ms: number, timeoutMs?: number) {
        try { log((await pool.run(ms, timeoutMs)) + " at " + tenths()) } catch (error) { log(why(error)) }
    }`)

rule(
    "a child starts with its arguments, and is restarted with them at the same address",
    `const zones = dynamicSupervisor(zone)
    await zones.start()
    const north = await zones.startChild("north"), south = await zones.startChild("south", "s")
    north.send("crash")
    await sleep(50)
    log(zones.children()[0] === north && north.isRunning())
    log(whichChildren(zones).map(child => child.id).join(" ") + " " + zones.count() + " " + countChildren(zones).active)`,
    ["start north", "start south", "start north", "true", "root-1 s 2 2"],
)

rule(
    "a child that is terminated, done or never started is forgotten, and makes room",
    `const zones = dynamicSupervisor(zone).maxChildren(1).eachChild(child => child.restart("transient"))
    await zones.start()
    log(await failure(async () => await zones.startChild("bad", "b")))
    const a = await zones.startChild("a")
    log(await failure(async () => await zones.startChild("b")))
    log((await zones.terminateChild(a)) + " " + (await zones.terminateChild(a)))
    ;(await zones.startChild("c")).send("finish")
    await sleep(50)
    log(zones.count())`,
    [
        "StartError: b: no valve",
        "start a",
        "RefusedError: root has its 1 children",
        "stop a",
        "true false",
        "start c",
        "0",
    ],
)

rule(
    "the maximum holds against callers that ask at once",
    `const zones = dynamicSupervisor((ms: number) => actor<number, number>({ init: async () => { await sleep(ms); return 0 }, handle: s => s })).maxChildren(2)
    await zones.start()
    const attempt = async () => log(await failure(async () => await zones.startChild(50)))
    for (let n = 0; n < 3; n++) attempt.start()
    await sleep(500)`,
    ["no failure", "no failure", "RefusedError: root has its 2 children"],
)

rule(
    "a dynamic supervisor that gives up is restarted empty",
    `const zones = dynamicSupervisor(zone).restartTolerance(0, 5)
    await supervisor("oneForOne").add(supervisorChild("zones", zones)).start()
    const a = await zones.startChild("a")
    await zones.startChild("b")
    a.send("crash")
    await sleep(50)
    log(zones.isRunning() + " " + zones.count())`,
    ["start a", "start b", "stop b", "true 0"],
)

rule(
    "the shutdown timeouts of its children run together",
    `const zones = dynamicSupervisor(zone).eachChild(child => child.timeout(300))
    await zones.start()
    for (let n = 0; n < 3; n++) await zones.startChild("stuck")
    tenths()
    await zones.stop()
    log(tenths())
    log(await failure(async () => await zones.startChild("a")))`,
    [...Array(3).fill("start stuck"), ...Array(3).fill("stop stuck"), "3", "DownError: root is down"],
)

rule(
    "senseless settings are refused",
    `log(await failure(() => dynamicSupervisor(zone).maxChildren(0)))
    log(await failure(() => dynamicSupervisor(zone).eachChild(child => child.timeout(-1))))
    log(await failure(() => dynamicSupervisor(zone).eachChild(child => child.significant(true))))
    log(await failure(async () => await workerPool({ size: 0, work }).start()))
    log(await failure(async () => await workerPool({ size: 1, work, queue: -1 }).start()))`,
    [
        "StartError: root: maxChildren must be 1 or more",
        "StartError: root: the timeout must be 0 or more",
        "StartError: root: a dynamic child cannot be significant",
        "StartError: root: size: must be 1 or more",
        "StartError: root: queue: must be 0 or more",
    ],
)

rule(
    "supervised tasks give results, crash alone, and end with their supervisor",
    `const tasks = taskSupervisor()
    await tasks.start()
    const endless = await tasks.run(async () => await sleep(Infinity))
    for (let n = 0; n < 2; n++) log(await failure(async () => await (await tasks.run(async () => await work(-1, 0))).result()))
    log(await (await tasks.run(() => 7)).result())
    await sleep(50)
    log(tasks.count())
    tenths()
    await tasks.stop()
    log((await endless.exited()) + " " + tenths())`,
    ["DownError: root-2 ended: bad job", "DownError: root-3 ended: bad job", "7", "1", "shutdown 0"],
)

rule(
    "a pool gives each job to the first worker that is free, and refuses past its queue",
    `const pool = workerPool({ size: 2, queue: 2, init: index => index, work })
    await pool.start()
    tenths()
    for (const ms of [900, 100, 200, 300, 400]) ask.start(pool, ms)
    await sleep(2000)`,
    [
        "RefusedError: root: all workers are busy and the queue is full",
        "100 by 1 at 1",
        "200 by 1 at 3",
        "300 by 1 at 6",
        "900 by 0 at 9",
    ],
)

rule(
    "a job that crashes or outlasts its deadline fails alone, and the queue goes on",
    `const pool = workerPool({ size: 1, deadlineMs: 500, init: index => index, work }).restartTolerance(5, 5)
    await pool.start()
    tenths()
    for (const ms of [-1, 9000, 100]) ask.start(pool, ms)
    await sleep(2000)`,
    ["DownError: root-0 ended: bad job", "DownError: root-0 ended: no progress for 500 ms", "100 by 0 at 6"],
)

rule(
    "a job whose caller has given up or died is not begun",
    `const pool = workerPool({ size: 1, work: async (ms: number) => { log("begin " + ms); return await work(ms, 0) } })
    const caller = actor<number, number>({ init: () => 0, handle: async () => { await ask(pool, 300); return 0 } })
    await pool.start(); await caller.start()
    tenths()
    ask.start(pool, 500); ask.start(pool, 200, 100)
    await sleep(20)
    caller.send(0)
    await sleep(20)
    caller.kill()
    await ask(pool, 100)`,
    ["begin 500", "TimeoutError: root did not answer in time", "500 by 0 at 5", "begin 100", "100 by 0 at 6"],
)

rule(
    "a pool that stops finishes the job in hand and fails those that wait",
    `const pool = workerPool({ size: 1, init: index => index, work })
    await pool.start()
    tenths()
    ask.start(pool, 200); ask.start(pool, 300)
    await sleep(50)
    await pool.stop()
    await sleep(50)
    await pool.start()
    await ask(pool, 150)`,
    ["200 by 0 at 2", "DownError: root ended: shutdown", "150 by 0 at 4"],
)

rule(
    "a pool whose worker cannot start leaves none running",
    `const pool = workerPool({ size: 3, init: index => { if (index === 2) throw new Error("no port"); return index }, work })
    log(await failure(async () => await pool.start()))
    log(pool.count())`,
    ["StartError: root: root-2: no port", "0"],
)

rule(
    "a caller that was cancelled gives up its place in a pool's queue, and one that waits keeps it",
    `const pool = workerPool({ size: 1, queue: 2, init: index => index, work })
    const tasks = taskSupervisor()
    await pool.start(); await tasks.start()
    tenths()
    ask.start(pool, 1000); ask.start(pool, 100)
    const cancelled = await tasks.run(async () => await ask(pool, 500))
    await sleep(100)
    await ask(pool, 200)
    cancelled.cancel()
    await ask(pool, 300)`,
    [
        "RefusedError: root: all workers are busy and the queue is full",
        "1000 by 0 at 10",
        "100 by 0 at 11",
        "300 by 0 at 14",
    ],
)
