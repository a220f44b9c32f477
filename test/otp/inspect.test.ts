import { expect, test } from "vitest"
import { sourceLine } from "../../tools/compile/program"
import { compileSource, rules, runToEnd } from "../support/firmware"

const rule = rules(`
    import {
        actor, describeCrash, describeTree, getState, inspect, onCrash, resume, sleep, supervisor, supervisorChild, suspend, workerChild,
    } from "weensy"
    import * as ds from "@devicescript/core"

    function adder() {
        return actor<number, any>({
            mailbox: 3,
            init: () => 0,
            handle: async (total, message) => {
                if (message === "nap") await sleep(1000)
                else if (message === "hang") await ds.suspend()
                else if (typeof message !== "number") throw new TypeError("not a number")
                return typeof message === "number" ? total + message : total
            },
            terminate: (total, reason) => { if (reason === "shutdown") log("stop " + total) },
        })
    }
    async function started() {
        const made = adder()
        await made.start()
        return made
    }
    function logReports() { onCrash(report => log(describeCrash(report))) }`)

rule(
    "the tree shows each child's status, restarts, mailbox and last error",
    `const a = adder(), b = adder(), c = adder(), d = adder()
    const inner = supervisor("oneForOne").restartTolerance(9, 5).add(workerChild("b", b)).add(workerChild("c", c).backoff(900, 900)).add(workerChild("d", d).restart("temporary"))
    const tree = supervisor("oneForOne").add(workerChild("a", a)).add(supervisorChild("inner", inner))
    log(describeTree(tree)[1])
    await tree.start()
    a.send("nap")
    for (let n = 0; n < 5; n++) a.send(n)
    b.send("x"); c.kill(); d.stop()
    await sleep(50)
    await suspend(b)
    for (const line of describeTree(tree)) log(line)
    log(inspect(tree).children[1].children[0].lastError instanceof TypeError)`,
    [
        "  a: stopped",
        "root: running",
        "  a: running, mailbox 3, dropped 2",
        "  inner: running",
        "    b: suspended, restarts 1, last error TypeError: not a number",
        "    c: restarting, restarts 1, last error killed",
        "    d: stopped",
        "true",
    ],
)

rule(
    "the state is read between messages, and fails as a call does",
    `const a = await started()
    a.send(2)
    log(await getState(a))
    log(await getState(a))
    a.send("nap"); a.send(5)
    log(await failure(async () => await getState(a, 100)))
    await sleep(2000)
    log(await getState(a))
    a.kill()
    log(await failure(async () => await getState(a)))`,
    ["2", "2", "TimeoutError: actor did not answer in time", "7", "DownError: actor is down"],
)

rule(
    "a suspended actor keeps its messages and timers until it is resumed, and still shows its state",
    `const a = await started()
    await suspend(a); await suspend(a)
    a.send(1); a.sendAfter(10, 20)
    await sleep(500)
    log(await getState(a))
    resume(a)
    await sleep(50)
    log(await getState(a))
    a.send(300)
    log(await getState(a))`,
    ["0", "21", "321"],
)

rule(
    "a suspension that timed out does not come later",
    `const a = await started()
    a.send("nap")
    log(await failure(async () => await suspend(a, 100)))
    await sleep(2000)
    log(inspect(a).status)`,
    ["TimeoutError: actor did not answer in time", "running"],
)

rule(
    "a suspended actor stops in order, and a restart is not suspended",
    `const a = adder(), tree = supervisor("oneForOne").add(workerChild("a", a))
    await tree.start()
    await suspend(a)
    a.kill()
    await sleep(20)
    a.send(4)
    await suspend(a)
    a.send(1)
    await tree.stop()`,
    ["stop 4"],
)

rule(
    "a suspended supervisor restarts its child only when resumed",
    `const a = adder(), tree = supervisor("oneForOne").add(workerChild("a", a))
    await tree.start()
    await suspend(tree)
    a.kill()
    await sleep(100)
    log(a.isRunning())
    resume(tree)
    await sleep(20)
    log(a.isRunning())`,
    ["false", "true"],
)

rule(
    "a report has the path, the message in hand and the error, for a crash, a deadline, a kill and a give-up",
    `logReports()
    const a = adder().deadline(100)
    await supervisor("oneForOne").add(supervisorChild("inputs", supervisor("oneForOne").restartTolerance(3, 5).add(workerChild("soil", a)))).start()
    await failure(async () => await a.call(reply => ({ kind: "read", tries: 2, reply })))
    await sleep(20)
    a.send("hang")
    await sleep(200)
    a.send(1)
    await sleep(20)
    a.kill()
    await sleep(20)
    a.send(1); a.send(null)
    await sleep(20)`,
    [
        'root/inputs/soil crashed while handling {kind: "read", tries: 2, reply: reply}: TypeError: not a number',
        'root/inputs/soil crashed while handling "hang": TimeoutError: no progress for 100 ms',
        "root/inputs/soil was killed",
        "root/inputs/soil crashed while handling null: TypeError: not a number",
        "root/inputs crashed: Error: too many restarts of soil",
    ],
)

rule(
    "a message that is huge or leads back to itself makes a short report",
    `logReports()
    const loop: any = { data: Buffer.alloc(900), list: [1, 2] }
    loop.self = loop
    let long = "0123456789"
    for (let n = 0; n < 6; n++) long += long
    for (const message of [loop, long]) {
        const a = await started()
        a.send(message)
        await a.exited()
    }`,
    [
        "actor crashed while handling {data: 900 bytes, list: [2 items], self: {...}}: TypeError: not a number",
        `actor crashed while handling "${"0123456789".repeat(8)}...": TypeError: not a number`,
    ],
)

rule(
    "a listener that throws harms nobody, and a clean exit makes no report",
    `onCrash(() => { throw new Error("bad listener") })
    logReports()
    const a = adder(), tree = supervisor("oneForOne").add(workerChild("a", a))
    await tree.start()
    a.send("x")
    await sleep(20)
    await tree.stop()`,
    ['root/a crashed while handling "x": TypeError: not a number', "stop 0"],
)

test("a report's stack leads to the line that threw, and the log has the runtime's trace", () => {
    const source = `import { actor, logCrashes, onCrash } from "weensy"
        function parse(text: string): number {
            throw new Error("cannot parse " + text)
        }
        logCrashes()
        onCrash(report => console.log(report.stack.join(" ")))
        const a = actor<number, string>({ init: () => 0, handle: (_, text) => parse(text) })
        await a.start()
        a.send("x")
        await a.exited()
        console.log("done")`
    const { lines, log } = runToEnd(source)
    const places = lines[1].split(" ").map(pc => sourceLine(compileSource(source), Number(pc)))
    expect(lines[0]).toBe('actor crashed while handling "x": Error: cannot parse x')
    expect(places.slice(0, 2)).toEqual(["program.ts:3", "program.ts:7"])
    expect(log.join("\n")).toMatch(/at parse_F\d+/)
})
