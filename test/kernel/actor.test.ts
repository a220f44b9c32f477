import { rules } from "../support/firmware"

const rule = rules(`
    import { actor, Actor, ActorSpec, Address, DownError, sleep, StartError } from "weensy"
    import * as ds from "@devicescript/core"

    type Job = (self: Actor<number, Job>) => void | Promise<void>

    /** An actor that does whatever it is sent. */
    function doer(extra: Partial<ActorSpec<number, Job>> = {}) {
        const spec: ActorSpec<number, Job> = { name: "doer", init: () => 0, handle: async (count, job, self) => { await job(self); return count + 1 } }
        Object.assign(spec, extra)
        return actor(spec)
    }
    async function started(extra: Partial<ActorSpec<number, Job>> = {}) {
        const made = doer(extra)
        await made.start()
        return made
    }
    function say(text: unknown): Job { return () => log(text) }
    function nap(ms: number): Job { return async () => await sleep(ms) }
    function then(job: Job): Job { return async self => { await job(self); log("went on") } }
    function throwing(thrown: unknown): Job { return () => { throw thrown } }
    function terminate(count: number, reason: unknown) { log("terminate " + count + " " + why(reason)) }`)

rule(
    "messages are handled one at a time in the order sent, even by a handler that waits",
    `const a = await started()
    a.send(async () => { await ds.sleep(30); log(1) })
    a.send(async () => { await ds.suspend(20); log(2) })
    a.send(say(3))
    await sleep(40)
    a.send(say(4))
    await sleep(200)`,
    ["1", "2", "3", "4"],
)

rule(
    "any value is a message",
    `const a = actor<number, unknown>({ init: () => 0, handle: (state, message) => { log("got " + message); return state } })
    await a.start()
    for (const message of [undefined, null, false, 0, ""] as unknown[]) a.send(message)
    a.sendAfter(50, undefined)
    await sleep(100)`,
    ["undefined", "null", "false", "0", "", "undefined"].map(text => `got ${text}`),
)

rule(
    "a send is false before the start and after a stop",
    `const a = doer()
    log(a.send(say("early")))
    await a.start()
    a.stop()
    log(a.send(say("stopping")))
    await a.exited()
    log(a.send(say("late")))
    await a.start()
    log(a.send(say("again")))
    await sleep(50)`,
    ["false", "false", "false", "true", "again"],
)

rule(
    "a full mailbox refuses, and counts what it refused",
    `const a = await started({ mailbox: 2 })
    a.send(nap(100))
    log([a.send(say(1)), a.send(say(2)), a.send(say(3)), a.send(say(4))].join(" "))
    log(await failure(async () => await a.call(reply => say(5))))
    await sleep(200)
    log(a.dropped())`,
    ["true true false false", "RefusedError: doer: mailbox full", "1", "2", "3"],
)

rule(
    "a mailbox can drop its oldest message instead",
    `const a = (await started({ mailbox: 2 })).whenFull("dropOldest")
    a.send(nap(100))
    for (let n = 1; n <= 5; n++) if (!a.send(say(n))) log("refused")
    await sleep(200)
    log("dropped " + a.dropped())`,
    ["4", "5", "dropped 3"],
)

rule(
    "a mailbox can keep only the latest message",
    `const a = (await started()).whenFull("keepLatest"), b = (await started({ mailbox: 4 })).whenFull("keepLatest")
    a.send(nap(100)); b.send(nap(150))
    for (let n = 1; n <= 5; n++) { a.send(say("a" + n)); b.send(say("b" + n)) }
    await sleep(200)
    log("dropped " + a.dropped() + " " + b.dropped())`,
    ["a5", "b5", "dropped 4 4"],
)

rule(
    "a stop overtakes a full mailbox, after the present message",
    `const a = await started({ mailbox: 1, terminate })
    a.send(then(nap(100)))
    a.send(say("waiting"))
    a.stop()
    log(await a.exited())`,
    ["went on", "terminate 1 normal", "normal"],
)

rule(
    "whatever is thrown is a crash with an error, and terminate sees the last state",
    `for (const thrown of [new RangeError("out"), "normal", 7, null] as unknown[]) {
        const a = await started({ terminate })
        a.send(nap(1))
        a.send(throwing(thrown))
        await a.exited()
    }`,
    ["RangeError: out", "Error: normal", "Error: 7", "TypeError: throwing null/undefined"].map(
        reason => `terminate 1 ${reason}`,
    ),
)

rule(
    "a throw in terminate makes a stop a crash, but does not hide an earlier error",
    `const a = await started({ terminate: () => { throw new Error("second") } })
    a.stop()
    log(why(await a.exited()))
    await a.start()
    a.send(throwing(new Error("first")))
    log(why(await a.exited()))`,
    ["Error: second", "Error: first"],
)

rule(
    "a kill ends an actor wherever it waits, without terminate",
    `for (const job of [nap(100), async () => await ds.sleep(100), async () => await ds.suspend(), self => self.kill()] as Job[]) {
        const a = await started({ terminate })
        a.send(then(job))
        await sleep(20)
        a.kill()
        await sleep(200)
        log(await a.exited())
    }`,
    ["killed", "killed", "killed", "killed"],
)

rule(
    "a failed start throws StartError with the cause, and runs no terminate",
    `const cause = new Error("no bus")
    const a = doer({ init: () => { throw cause }, terminate })
    try { await a.start() } catch (error) {
        log(why(error))
        log(error instanceof StartError && error.reason === cause)
    }
    log(a.isRunning())`,
    ["StartError: doer: no bus", "true", "false"],
)

rule(
    "an init that takes too long is ended",
    `const a = doer({ initTimeoutMs: 300, init: async () => { await sleep(400); log("went on"); return 0 } })
    tenths()
    log(await failure(async () => await a.start()))
    log(tenths())
    await sleep(500)`,
    ["StartError: doer: init took too long", "3"],
)

rule(
    "senseless settings and a second start are refused by name",
    `log(await failure(async () => await started({ mailbox: 0 })))
    log(await failure(async () => await started({ initTimeoutMs: NaN })))
    log(await failure(async () => await (await started()).start()))
    log(await failure(() => doer().deadline(0)))
    log(await failure(() => doer().whenFull("panic" as any)))
    log(await failure(() => doer().sendAfter(NaN, say(1))))
    log(await failure(() => doer().sendEvery(0, say(1))))`,
    [
        "StartError: doer: mailbox and initTimeoutMs must be positive",
        "StartError: doer: mailbox and initTimeoutMs must be positive",
        "StartError: doer: already running",
        "StartError: doer: a deadline must be positive",
        "StartError: doer: unknown choice for a full mailbox",
        "RangeError: a timer of NaN ms",
        "RangeError: a period of 0 ms",
    ],
)

rule(
    "a call gives its answer, a falsy one too, through an address of any state",
    `const a: Address<Job> = await started()
    const echo = async (answer: unknown) => await a.call<unknown>(reply => () => { reply.send(answer) })
    for (const answer of [5, 0, undefined, "killed"] as unknown[]) log(await echo(answer))`,
    ["5", "0", "undefined", "killed"],
)

rule(
    "a reply can be given later, and only once",
    `const a = await started()
    log(await a.call<string>(reply => self => { self.sendAfter(1000, () => log(reply.send("later") + " " + reply.send("twice"))) }))`,
    ["true false", "later"],
)

rule(
    "a call times out after 5 s, and its late reply answers no other call",
    `const a = await started()
    tenths()
    log(await failure(async () => await a.call<string>(reply => async () => { await sleep(5500); log(reply.send("stale")) })))
    log(tenths())
    log(await a.call<string>(reply => () => { reply.send("fresh") }))`,
    ["TimeoutError: doer did not answer in time", "50", "false", "fresh"],
)

rule(
    "a caller hears at once of a callee that is down, crashes, or stops with the call in its mailbox",
    `const a = doer(), cause = new Error("boom")
    tenths()
    log(await failure(async () => await a.call(reply => say(1))))
    await a.start()
    try { await a.call(reply => throwing(cause)) } catch (error) { log(error instanceof DownError && error.reason === cause) }
    await a.start()
    a.send(self => self.stop())
    log(await failure(async () => await a.call(reply => say(2), Infinity)))
    log(tenths())`,
    ["DownError: doer is down", "true", "DownError: doer ended: normal", "0"],
)

rule(
    "a call to oneself fails at once",
    `const a = await started()
    a.send(async self => { log(await failure(async () => await self.call(reply => say(1)))) })
    await sleep(20)`,
    ["RefusedError: doer called itself"],
)

rule(
    "an answer to a caller that was killed goes nowhere",
    `const a = await started(), b = await started()
    a.send(async () => { await b.call<number>(reply => async () => { await sleep(100); log(reply.send(1)) }) })
    await sleep(20)
    a.kill()
    await a.start()
    await sleep(200)
    log(b.isRunning())`,
    ["false", "true"],
)

rule(
    "timers come in the order due, and a cancelled one never, even when it is due already",
    `const a = await started()
    tenths()
    a.sendAfter(300, () => log("c " + tenths()))
    a.sendAfter(100, () => log("a " + tenths()))
    a.sendAfter(200, say("cancelled")).cancel()
    const due = a.sendAfter(450, say("due"))
    a.sendAfter(400, async () => { await sleep(100); due.cancel() })
    await sleep(1000)`,
    ["a 1", "c 3"],
)

rule(
    "timers die with the run that set them",
    `const a = await started()
    a.sendAfter(100, say("once")); a.sendEvery(100, say("tick"))
    a.kill()
    await a.start()
    await sleep(500)
    log("quiet")`,
    ["quiet"],
)

rule(
    "a timer gets through a full mailbox, and missed ticks do not pile up",
    `const a = await started({ mailbox: 1 })
    tenths()
    a.sendEvery(100, () => log(tenths()))
    a.send(nap(500)); a.send(say("mail"))
    await sleep(750)`,
    ["5", "mail", "6", "7"],
)

rule(
    "a deadline ends a stuck handler or terminate, and spares those in time",
    `const a = doer({ terminate: async () => await ds.suspend() }).deadline(300)
    await a.start()
    tenths()
    a.send(nap(200)); a.send(nap(200)); a.send(async () => await ds.suspend())
    log(why(await a.exited()) + " " + tenths())
    await a.start()
    await sleep(1000)
    a.stop()
    log(why(await a.exited()) + " " + tenths())`,
    ["TimeoutError: no progress for 300 ms 7", "TimeoutError: no progress for 300 ms 20"],
)

rule(
    "a long backlog stays under the VM's opcode limit",
    `const a = await started({ mailbox: 600 })
    let handled = 0
    const job: Job = () => { for (let n = 0; n < 100; n++) handled++ }
    for (let n = 0; n < 600; n++) a.send(job)
    await sleep(1000)
    log(handled)`,
    ["60000"],
)

rule(
    "timers to an actor that is stuck are dropped and counted, and do not fill the heap",
    `const a = await started()
    a.send(nap(60_000))
    for (let count = 0; count < 2000; count++) { a.sendAfter(1, () => {}); await sleep(5) }
    log(a.dropped())`,
    ["1936"],
)

rule(
    "an actor gets every timer that it has set itself, however many fall due together",
    `const a = await started()
    let rung = 0
    const ring: Job = () => { rung++ }
    a.send(async self => { for (let count = 0; count < 100; count++) self.sendAfter(1, ring); await sleep(100) })
    await sleep(1000)
    log(rung + " " + a.dropped())`,
    ["100 0"],
)
