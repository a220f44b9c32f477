import { rules } from "../support/firmware"

const rule = rules(`
    import {
        actor, Actor, addChild, Child, countChildren, deleteChild, link, restartChild, sleep, supervisor, Supervisor,
        supervisorChild, terminateChild, whichChildren, workerChild,
    } from "weensy"
    import * as ds from "@devicescript/core"

    let failing = ""
    function worker(name: string) {
        return actor<number, string>({
            init: () => {
                log((name === failing ? "fail " : "start ") + name)
                if (name === failing) throw new Error("no bus")
                return 0
            },
            handle: async (state, message, self) => {
                if (message === "crash") throw new Error("boom")
                if (message === "finish") self.stop()
                if (message === "hang") await ds.suspend()
                return state
            },
            terminate: (state, reason) => { if (reason === "shutdown") log("stop " + name) },
        })
    }
    function child(name: string) { return workerChild(name, worker(name)) }
    function one() { return supervisor("oneForOne") }
    async function refusal(tree: Supervisor) { log(await failure(async () => await tree.start())) }
    function list(tree: Supervisor) { log(whichChildren(tree).map(c => c.id + " " + c.kind + " " + c.status).join(", ")) }
    function timed(name: string) {
        return actor<number, string>({
            init: () => { log(name + " " + tenths()); if (name === failing) throw new Error("no bus"); return 0 },
            handle: () => { throw new Error("boom") },
        })
    }
    function quiet() {
        return actor<number, number>({ init: self => { self.sendAfter(60000, 0); return 0 }, handle: () => { throw new Error("boom") } })
    }`)

rule(
    "a tree that makes no sense is refused by name, before any of it starts",
    `await refusal(one().add(child("a")).add(child("a")))
    await refusal(one().add(child("a").restart("transient").significant(true)))
    await refusal(one().autoShutdown("anySignificant").add(child("a").significant(true)))
    await refusal(one().add(child("a")).add(supervisorChild("inner", one().restartTolerance(-1, 5))))
    await refusal(one().restartTolerance(1, 0))
    await refusal(one().restartTolerance(NaN, 5))
    await refusal(one().add(child("a").timeout(-1)))
    await refusal(one().add(child("a").backoff(500, 100)))
    await refusal(one().add(child("a").restart("always" as any)))
    await refusal(one().autoShutdown("sometimes" as any))
    await refusal(supervisor("oneForSome" as any))
    const loop = one()
    await refusal(one().add(supervisorChild("loop", loop.add(supervisorChild("loop", loop)))))`,
    [
        "a: two children have this id",
        'a: significant under autoShutdown "never"',
        "a: a permanent child cannot be significant",
        "inner: a tolerance needs restarts >= 0, seconds > 0",
        "root: a tolerance needs restarts >= 0, seconds > 0",
        "root: a tolerance needs restarts >= 0, seconds > 0",
        "a: the timeout must be 0 or more",
        "a: a back-off needs 0 < first <= longest",
        "a: unknown restart kind",
        "root: unknown autoShutdown",
        "root: unknown strategy",
        "loop: inside itself, or too deep",
    ].map(problem => `StartError: root: ${problem}`),
)

rule(
    "any text is an id, and two supervisors may each have a child of one id",
    `await one().add(child("constructor")).add(child("__proto__")).add(supervisorChild("inner", one().add(child("constructor")))).start()`,
    ["start constructor", "start __proto__", "start constructor"],
)

rule(
    "one actor cannot be two children, and a tree does not take a running one from its place",
    `const a = worker("a")
    await refusal(one().add(workerChild("first", a)).add(workerChild("second", a)))
    await a.start()
    await refusal(one().add(workerChild("taken", a)))
    log(a.isRunning())`,
    [
        "start a",
        "stop a",
        "StartError: root: second: first: already running",
        "start a",
        "StartError: root: taken: already running",
        "true",
    ],
)

rule(
    "a failed start names the path to the child, having stopped the rest in reverse",
    `failing = "c"
    await refusal(one().add(child("a")).add(supervisorChild("inner", one().add(child("b")).add(child("c")))).add(child("d")))`,
    ["start a", "start b", "fail c", "stop b", "stop a", "StartError: root: inner: c: no bus"],
)

rule(
    "by default a second restart within 5 s is one too many",
    `const a = worker("a"), tree = one().add(workerChild("a", a))
    await tree.start()
    a.send("crash"); await sleep(5100)
    a.send("crash"); await sleep(4900)
    a.send("crash")
    log(await tree.exited())`,
    ["start a", "start a", "start a", "shutdown"],
)

rule(
    "a generous tolerance is still counted exactly",
    `let starts = 0
    const a = actor<number, number>({ init: self => { starts++; self.send(0); return 0 }, handle: () => { throw new Error("boom") } })
    const tree = one().restartTolerance(500, 60).add(workerChild("a", a))
    await tree.start()
    await tree.exited()
    log(starts)`,
    ["501"],
)

rule(
    "a child that is stuck is killed at its timeout, 5 s by default, or at once for 0",
    `const a = worker("a"), b = worker("b"), c = worker("c")
    const tree = one().add(workerChild("a", a)).add(workerChild("b", b).timeout(300)).add(workerChild("c", c).timeout(0))
    await tree.start()
    a.send("hang"); b.send("hang")
    tenths()
    await tree.stop()
    log([await a.exited(), await b.exited(), await c.exited(), tenths()].join(" "))`,
    ["start a", "start b", "start c", "killed killed killed 53"],
)

rule(
    "a stopped tree starts afresh, temporary children too",
    `const a = worker("a"), tree = one().add(workerChild("a", a).restart("temporary"))
    await tree.start()
    a.send("crash")
    await sleep(50)
    await tree.stop(); await tree.stop()
    await tree.start()`,
    ["start a", "start a"],
)

rule(
    "no child outlives a killed supervisor, which is itself restarted",
    `const a = worker("a"), inner = one().add(workerChild("a", a))
    await one().add(supervisorChild("inner", inner)).start()
    inner.kill()
    log(a.isRunning())
    await sleep(50)`,
    ["start a", "false", "start a"],
)

rule(
    "two children that crash at once cost a one-for-all supervisor one restart",
    `const a = worker("a"), b = worker("b"), tree = supervisor("oneForAll").add(workerChild("a", a)).add(workerChild("b", b))
    await tree.start()
    link(a, b)
    b.send("crash")
    await sleep(100)
    log(tree.isRunning())`,
    ["start a", "start b", "start a", "start b", "true"],
)

rule(
    "a stop gets through to a supervisor whose child fails to start for ever",
    `let starts = 0
    const a = actor<number, number>({ init: () => { if (starts++) throw new Error("no bus"); return 0 }, handle: state => state })
    const tree = one().restartTolerance(Infinity, 1).add(workerChild("a", a))
    await tree.start()
    a.kill()
    await sleep(30)
    await tree.stop()
    log(starts > 10)`,
    ["true"],
)

rule(
    "an actor that is stuck past its deadline is restarted",
    `const a = worker("a").deadline(200)
    await one().add(workerChild("a", a)).start()
    a.send("hang")
    await sleep(300)`,
    ["start a", "start a"],
)

rule(
    "a back-off doubles up to its longest, and a calm run starts it afresh",
    `const a = timed("a")
    await one().restartTolerance(100, 1).add(workerChild("a", a).backoff(1000, 4000)).start()
    failing = "a"
    a.send("crash")
    await sleep(10000)
    failing = ""
    await sleep(10000)
    a.send("crash")
    await sleep(5000)`,
    ["a 0", "a 10", "a 30", "a 70", "a 110", "a 210"],
)

rule(
    "a back-off holds up neither a sibling's restart nor a stop",
    `const a = timed("a"), b = timed("b"), tree = one().restartTolerance(5, 5).add(workerChild("a", a).backoff(9000, 9000)).add(workerChild("b", b))
    await tree.start()
    a.send("crash"); await sleep(100)
    b.send("crash"); await sleep(100)
    await tree.stop()
    log(tenths())
    await sleep(10000)`,
    ["a 0", "b 0", "b 1", "2"],
)

rule(
    "a back-off that a group's restart has overtaken does not cut the next one short",
    `const a = timed("a"), b = timed("b")
    await supervisor("restForOne").restartTolerance(9, 5).add(workerChild("a", a)).add(workerChild("b", b).backoff(1000, 8000)).start()
    b.send("crash"); await sleep(100)
    a.send("crash"); await sleep(100)
    b.send("crash"); await sleep(5000)`,
    ["a 0", "b 0", "a 1", "b 1", "b 22"],
)

rule(
    "restarts with a back-off count toward the tolerance",
    `const a = timed("a"), tree = one().restartTolerance(2, 60).add(workerChild("a", a).backoff(100, 100))
    await tree.start()
    failing = "a"
    a.send("crash")
    log(await tree.exited())`,
    ["a 0", "a 1", "a 2", "shutdown"],
)

rule(
    "a wide tree with timers restarts, stops and is killed under the VM's opcode limit",
    `const tree = supervisor("oneForAll"), first = quiet()
    tree.add(workerChild("first", first))
    for (let n = 0; n < 85; n++) tree.add(workerChild("c" + n, quiet()))
    const root = one().add(supervisorChild("wide", tree))
    await root.start()
    first.send(0)
    await sleep(1000)
    log(countChildren(tree).active)
    tree.kill()
    log(countChildren(tree).active)
    await sleep(1000)
    log(countChildren(tree).active)
    await root.stop()`,
    ["86", "0", "86"],
)

rule(
    "the deepest tree allowed can be killed within the VM's call stack",
    `const leaf = quiet()
    let tree = one().add(workerChild("leaf", leaf))
    for (let depth = 1; depth < 20; depth++) tree = one().add(supervisorChild("s", tree))
    await tree.start()
    tree.kill()
    log(await leaf.exited())`,
    ["killed"],
)

rule(
    "children are listed and counted as in OTP",
    `const a = worker("a"), b = worker("b"), c = worker("c")
    const tree = one().add(workerChild("a", a).restart("transient")).add(workerChild("b", b).restart("temporary"))
        .add(workerChild("c", c).backoff(900, 900)).add(supervisorChild("inner", one()))
    await tree.start()
    a.send("finish"); b.send("crash"); c.send("crash")
    await sleep(100)
    list(tree)
    log(JSON.stringify(countChildren(tree)))`,
    [
        "start a",
        "start b",
        "start c",
        "a worker stopped, c worker restarting, inner supervisor running",
        '{"specs":3,"active":1,"supervisors":1,"workers":2}',
    ],
)

rule(
    "a running supervisor adds, terminates, restarts and deletes children",
    `const tree = one().restartTolerance(0, 5).add(child("a"))
    await tree.start()
    await addChild(tree, child("b"))
    await terminateChild(tree, "a")
    await sleep(100)
    list(tree)
    await restartChild(tree, "a")
    await deleteChild(tree, "b")
    list(tree)`,
    ["start a", "start b", "stop a", "a worker stopped, b worker running", "start a", "stop b", "a worker running"],
)

rule(
    "a change that cannot be made fails by name, and leaves the supervisor as it was",
    `const tree = one().add(child("a"))
    log(await failure(async () => await addChild(tree, child("b"))))
    await tree.start()
    failing = "b"
    log(await failure(async () => await addChild(tree, child("b"))))
    log(await failure(async () => await addChild(tree, child("a"))))
    log(await failure(async () => await restartChild(tree, "a")))
    log(await failure(async () => await terminateChild(tree, "b")))
    log(await failure(() => tree.add(child("c"))))
    list(tree)`,
    [
        "DownError: root is down",
        "start a",
        "fail b",
        "StartError: b: no bus",
        "StartError: a: two children have this id",
        "StartError: a: not stopped",
        'NameError: root has no child "b"',
        "StartError: c: added to a running supervisor",
        "a worker running",
    ],
)

rule(
    "an actor whose terminate hangs after a crash is restarted, and one that is only slow may finish",
    `function dawdling(ms: number) {
        return actor<number, number>({
            init: () => { log("start " + tenths()); return 0 },
            handle: () => { throw new Error("boom") },
            terminate: async () => { await sleep(ms); log("tidied") },
        })
    }
    for (const ms of [Infinity, 4000]) {
        const a = dawdling(ms)
        await one().add(workerChild("a", a)).start()
        a.send(0)
        log(why(await a.exited()))
        await sleep(1000)
    }`,
    ["start 0", "Error: boom", "start 50", "start 60", "tidied", "Error: boom", "start 100"],
)
