import { beforeAll, describe, expect, test } from "vitest"
import { PartsDevice } from "../../sim/session/parts-device"
import type { Broker } from "../../tools/project/broker"
import type { Program } from "../../tools/compile/program"
import { compileSource } from "../support/firmware"
import { type BrokerKind, onEachBroker, startNetwork } from "./support/network"

/** Takes orders over Jacdac, so also without a network, and prints their results and what its actors get. */
const source = `
    import * as ds from "@devicescript/core"
    import { Actor, actor, DownError, RefusedError, Reply, TimeoutError } from "weensy"
    import { boardId, checked, networkStatus, networkTree, scope, subscribe } from "weensy/net"
    import { useBroker } from "weensy/src/net/broker"
    import { subscriptions } from "weensy/src/net/mqtt/subscriptions"
    import { toJson } from "weensy/src/net/text"

    type Message = { text: string; reply?: Reply<number> }
    const text = checked<string>(value => typeof value === "string")
    const count = { encode: (value: number) => ({ n: value }), decode: (json: any) => json.n as number }
    const name = (which: string, where?: string) => scope(where ?? "s").name(which, { message: text, answer: count, meta: text })
    const group = scope("s").group("g", { message: text, meta: text })
    const topic = scope("s").topic("g", text)

    function worker(id: string) {
        return actor<void, Message>({
            init: () => {},
            handle: async (_, message) => {
                console.log(id + " " + message.text)
                if (message.text === "stall") await ds.suspend()
                if (message.text !== "ignore") message.reply?.send(message.text.length)
            },
            mailbox: 2,
        })
    }
    const workers: Record<string, Actor<void, Message>> = { x: worker("x"), y: worker("y") }
    const wrap = (text: string) => ({ text })

    async function obey(verb: string, a: any, b: any, c: any): Promise<unknown> {
        if (verb === "register") return await name(a).register(workers[b ?? "x"], {
            meta: c ?? "meta",
            receive: (text, reply) => ({ text, reply }) as Message,
            lost: winner => ({ text: "lost to " + winner }) as Message,
        })
        if (verb === "unregister") return name(a).unregister()
        if (verb === "lookup") return await name(a, b).lookup()
        if (verb === "send") return name(a).send(b)
        if (verb === "call") return await name(a).call(b)
        if (verb === "callLarge") return await name(a).call(Buffer.alloc(300).toString("hex"))
        if (verb === "join") return group.join(workers[a], { meta: b, receive: wrap })
        if (verb === "leave") return group.leave(workers[a])
        if (verb === "members") return await group.members(1000, a)
        if (verb === "broadcast") return group.broadcast(a)
        if (verb === "subscribe") return topic.subscribe(workers[a], wrap)
        if (verb === "unsubscribe") return topic.unsubscribe(workers[a])
        if (verb === "publish") return topic.broadcast(a)
        if (verb === "listen") return !subscribe(a, workers["y"], () => wrap("heard"))
        if (verb === "kill") return workers[a].kill()
        return { status: networkStatus(), subscriptions: subscriptions().length }
    }
    async function run(order: any[]) {
        try {
            console.log("=" + toJson([await obey(order[0], order[1], order[2], order[3]) ?? null]))
        } catch (error) {
            const kind = error instanceof TimeoutError ? "timeout" : error instanceof DownError ? "down" : error instanceof RefusedError ? "refused" : "error"
            console.log("=" + toJson([kind + ": " + (error as Error).message]))
        }
    }
    console.log(boardId())
    new ds.Serial("w0")._onPacket = async packet => {
        if (packet?.serviceCommand === 0x80) run.start(JSON.parse(packet.payload.toString()))
    }
    useBroker({ host: "broker", port: 1883 })
    await workers["x"].start()
    await workers["y"].start()
    await networkTree().start()
`
let program: Program
beforeAll(() => void (program = compileSource(source)))

/** Boards in the order of their ids, each with a way to the broker that can fail. */
async function cluster(kind: BrokerKind, size: number) {
    const network = await startNetwork(kind)
    const { fleet, until, outside } = network
    function puppet(seed: number, via: Broker) {
        const board = network.addBoard(program, seed, via)
        const serial = new PartsDevice({
            sendFrame: frame => board.target.sendFrame(frame),
            readSensor: () => undefined,
            driveOutput() {},
            outputLevel: () => 0,
        })
        board.onFrame = frame => serial.receive(frame)
        serial.serve([])
        fleet.add({ advance: () => void (fleet.nowMs % 500 || serial.announce()) })
        const results = () => board.lines.filter(line => line.startsWith("="))
        return {
            board,
            id: () => board.lines[0],
            isOnline: () => board.lines.findLast(line => line.includes('"network"'))?.includes('"online"'),
            /** What its actors have got. */
            got: () => board.lines.filter(line => /^[xy] /.test(line)),
            async do(...order: unknown[]) {
                const before = results().length
                serial.sendText(JSON.stringify(order))
                await until(() => results().length > before)
                await fleet.run(300)
                return JSON.parse(results()[before].slice(1))[0]
            },
        }
    }
    const boards = []
    for (let seed = 1; seed <= size; seed++) {
        const path = await network.addPath()
        boards.push({ ...puppet(seed, path), path })
    }
    await until(() => boards.every(({ id }) => outside.latest.get(`weensy/${id()}/status`) === "online"))
    await fleet.run(2000)
    return { ...network, boards: boards.sort((one, other) => (one.id() < other.id() ? -1 : 1)) }
}

onEachBroker(kind => {
    test("a name is looked up with its metadata, sent to and called from another board", async () => {
        const { boards } = await cluster(kind, 2)
        const [one, other] = boards
        expect(await other.do("register", "pump", "x", "20 °C")).toBe(true)
        expect(await one.do("lookup", "pump")).toEqual({ board: other.id(), meta: "20 °C" })
        expect(await one.do("send", "pump", 'say "é\\"')).toBe(true)
        expect(await one.do("call", "pump", "four")).toBe(4)
        expect(other.got()).toEqual(['x say "é\\"', "x four"])
        expect(await one.do("register", "pump")).toBe(false)
        expect(await one.do("lookup", "pump", "another scope")).toBeNull()
    })

    test("a dead board's names and memberships go away, and the name is free again", async () => {
        const { boards } = await cluster(kind, 2)
        const [one, other] = boards
        await other.do("register", "pump")
        await other.do("join", "x", "gone")
        other.path.hang()
        other.board.target.setPower(false)
        expect([await one.do("lookup", "pump"), await one.do("members")]).toEqual([null, []])
        expect(await one.do("call", "pump", "")).toBe("timeout: pump did not answer in time")
        expect(await one.do("register", "pump")).toBe(true)
    })

    test.each([0, 1])(
        "of two claims after a partition the lower id wins, and the loser is told (%i cut off)",
        async cut => {
            const { boards, until, fleet } = await cluster(kind, 3)
            const [lower, higher, witness] = boards
            expect(await boards[cut].do("register", "pump")).toBe(true)
            boards[cut].path.hang()
            expect(await boards[1 - cut].do("register", "pump")).toBe(true)
            await until(() => !boards[cut].isOnline())
            boards[cut].path.heal()
            await until(() => higher.got().length)
            await fleet.run(1000)
            expect(await witness.do("call", "pump", "who")).toBe(3)
            expect([lower.got(), higher.got()]).toEqual([["x who"], [`x lost to ${lower.id()}`]])
        },
    )

    test("names and groups work again after the broker's restart, with nothing registered anew", async () => {
        const { boards, broker, until, fleet } = await cluster(kind, 2)
        const [one, other] = boards
        await other.do("register", "pump")
        await other.do("join", "y", "bed")
        await broker.kill()
        await until(() => !one.isOnline() && !other.isOnline())
        expect(await one.do("call", "pump", "")).toBe("down: pump is out of reach: the link is down")
        expect(await one.do("send", "pump", "never late")).toBe(false)
        await broker.start()
        await until(() => one.isOnline() && other.isOnline())
        await fleet.run(1000)
        expect(await one.do("call", "pump", "back")).toBe(4)
        expect(await one.do("members")).toEqual([{ board: other.id(), meta: "bed" }])
        expect(other.got()).toEqual(["x back"])
    })
})

describe("names", () => {
    test("end with their actor or by unregistering, and leave no subscription", async () => {
        const { boards } = await cluster("aedes", 2)
        const [one, other] = boards
        const before = await other.do("inspect")
        await other.do("register", "a", "x")
        await other.do("register", "b", "y")
        expect(await other.do("register", "a", "y")).toBe(false)
        await other.do("kill", "x")
        await other.do("unregister", "b")
        expect([await one.do("lookup", "a"), await one.do("lookup", "b")]).toEqual([null, null])
        expect(await other.do("inspect")).toEqual(before)
        expect(await other.do("register", "a", "x")).toMatch(/is not running/)
    })

    test("work within a board with no network", async () => {
        const { boards, broker, until } = await cluster("aedes", 1)
        const [one] = boards
        await broker.kill()
        await until(() => !one.isOnline())
        expect(await one.do("register", "pump")).toBe(true)
        expect(await one.do("lookup", "pump")).toEqual({ board: one.id(), meta: "meta" })
        expect(await one.do("call", "pump", "here")).toBe(4)
    })

    test("are not mistaken for local ones by a board that also listens in", async () => {
        const { boards } = await cluster("aedes", 2)
        const [one, other] = boards
        await other.do("register", "pump")
        await one.do("listen", "weensy/scope/#")
        await one.do("send", "pump", "far")
        expect(other.got()).toEqual(["x far"])
    })

    test("stay text: a wildcard or a slash in one matches nothing else", async () => {
        const { boards } = await cluster("aedes", 2)
        const [one, other] = boards
        for (const name of ["#", "a/+", "é"]) await other.do("register", name, "x", `is ${name}`)
        for (const name of ["#", "a/+", "é"]) expect((await one.do("lookup", name)).meta).toBe(`is ${name}`)
        for (const name of ["a/b", "%23", "e"]) expect(await one.do("lookup", name)).toBeNull()
        expect(await one.do("lookup", "")).toMatch(/1 to 64/)
    })

    test("settle two claims that met with no connection lost", async () => {
        const { boards, outside, until } = await cluster("aedes", 1)
        await boards[0].do("register", "pump")
        const claims = () => outside.on("weensy/scope/s/name/pump").filter(text => text.includes("claim"))
        await until(() => claims().length === 2, 40_000)
        outside.client.publish("weensy/scope/s/name/pump", '["claim","0000000000000000",0,null]')
        await until(() => boards[0].got().length)
        expect(boards[0].got()).toEqual(["x lost to 0000000000000000"])
    })

    test("tell a caller why a call was not handled", async () => {
        const { boards } = await cluster("aedes", 2)
        const [one, other] = boards
        await other.do("register", "pump")
        expect(await one.do("call", "pump", 7)).toBe("refused: pump: the message does not decode")
        expect(await one.do("callLarge", "pump")).toBe("refused: the message is too large")
        expect(await one.do("call", "pump", "ignore")).toBe("timeout: pump did not answer in time")
        for (const text of ["stall", "1", "2"]) await one.do("send", "pump", text)
        expect(await one.do("call", "pump", "3")).toBe("refused: pump: mailbox full")
    })

    test("count and drop what does not decode or is too large, and never crash", async () => {
        const { boards, outside, fleet } = await cluster("aedes", 1)
        const [one] = boards
        await one.do("register", "pump")
        const from = '"ffffffffffffffff"'
        const junk = [
            ...["", "null", "7", "{}", '"ab"', "[]", "[", '["send"]', "[".repeat(450), "x".repeat(100_000)],
            ...[`["send",${from},0,7]`, `["what",${from},0,"a"]`, `["call",${from},"0","a"]`, '["who",7,0,0]'],
            ...['["who","#/+/#/+/#/+/#/+/",0,0]', `["send",${from},0,${"[".repeat(99)}${"]".repeat(99)}]`],
            Buffer.from([0xff, 0xfe, 0x00, 0xc2]),
        ]
        for (const payload of junk) outside.client.publish("weensy/scope/s/name/pump", payload)
        await fleet.run(5000)
        expect((await one.do("inspect")).status).toMatchObject({ isOnline: true, droppedIn: junk.length })
        expect([one.got(), one.board.panics]).toEqual([[], []])
    })

    test("do not obey a retained message", async () => {
        const { boards, outside } = await cluster("aedes", 1)
        const old = '["send","ffffffffffffffff",0,"old"]'
        await outside.client.publishAsync("weensy/scope/s/name/pump", old, { retain: true, qos: 1 })
        await boards[0].do("register", "pump")
        expect(boards[0].got()).toEqual([])
    })
})

describe("groups and topics", () => {
    test("a broadcast reaches each member once, on the sender's board too, until it leaves or ends", async () => {
        const { boards } = await cluster("aedes", 3)
        const [one, two, three] = boards
        await one.do("join", "x", "1x")
        await two.do("join", "x", "first")
        await two.do("join", "x", "2x")
        await two.do("join", "y", "2y")
        const metas = async (most?: number) =>
            (await one.do("members", most)).map(({ meta }: { meta: string }) => meta).sort()
        expect(await metas()).toEqual(["1x", "2x", "2y"])
        expect(await metas(2)).toHaveLength(2)
        await one.do("broadcast", "a")
        await two.do("leave", "x")
        await one.do("kill", "x")
        await three.do("broadcast", "b")
        expect(boards.map(({ got }) => got().sort())).toEqual([["x a"], ["x a", "y a", "y b"], []])
        expect(await metas()).toEqual(["2y"])
    })

    test("a topic spans boards, apart from the group of its name, and a stuck subscriber holds up nobody", async () => {
        const { boards } = await cluster("aedes", 2)
        const [one, other] = boards
        await one.do("join", "y", "")
        await one.do("subscribe", "x")
        await one.do("register", "stuck", "x")
        await one.do("send", "stuck", "stall")
        await other.do("subscribe", "y")
        for (const text of ["1", "2", "3"]) await one.do("publish", text)
        await other.do("unsubscribe", "y")
        await one.do("publish", "4")
        expect([one.got(), other.got()]).toEqual([["x stall"], ["y 1", "y 2", "y 3"]])
        expect((await one.do("inspect")).status.droppedIn).toBe(2)
    })
})

test("a message, an answer or metadata of the wrong type does not compile", () => {
    const lines = [
        "pump.send(7)",
        'const answer: string = await pump.call("")',
        "const meta: number = (await pump.lookup()).meta",
        "await pump.register(counter, { receive: text => text, lost: () => 0 })",
        'scope("s").topic("t", text).broadcast(true)',
    ]
    const source = `import { actor } from "weensy"; import { checked, scope } from "weensy/net"
        const text = checked<string>(() => true); const counter = actor<void, number>({ init: () => {}, handle: () => {} })
        const pump = scope("s").name("pump", { message: text, answer: checked<number>(() => true), meta: text })
        ${lines.join("\n")}`
    let message = ""
    try {
        compileSource(source)
    } catch (error) {
        message = (error as Error).message
    }
    expect([...new Set(message.match(/(?<=program\.ts:)\d+/g))]).toEqual(["4", "5", "6", "7", "8"])
})
