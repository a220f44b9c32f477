import { beforeAll, describe, expect, onTestFinished, test } from "vitest"
import { BareBoard } from "../support/fleet"
import type { Program } from "../../tools/compile/program"
import { compileSource } from "../support/firmware"
import { serve } from "./support/brokers"
import { onEachBroker, startNetwork } from "./support/network"

/** Echoes what it hears on a few filters, and publishes what it is told to. */
const source = `
    import * as ds from "@devicescript/core"
    import { actor, supervisor, supervisorChild, workerChild } from "weensy"
    import { boardId, MqttMessage, networkStatus, networkTree, publish, subscribe } from "weensy/net"
    import { useBroker } from "weensy/src/net/broker"
    import { lendSocket } from "weensy/src/net/mqtt/connection"

    useBroker({ host: "broker", port: 1883 })
    let wasOnline = false
    const echo = actor<void, [string, MqttMessage?]>({
        init: self => {
            for (const filter of ["do", "a/b", "w/+/x", "h/#"]) listen(filter)
            self.sendEvery(1000, ["tick"])
        },
        handle: (_, message) => {
            const heard = message[1]
            if (!heard) return tick()
            if (message[0] !== "do") return console.log(message[0] + " " + heard.topic + " " + heard.payload + " " + heard.isRetained)
            const order = JSON.parse(heard.payload)
            if (order[0] === "crash") throw new Error("told to")
            if (order[0] === "kill") networkTree().childList()[0].process.kill()
            if (order[0] === "panic") ds._panic(1)
            if (order[0] === "lend") lend.start(order[1])
            if (order[0] === "status") publish("status", JSON.stringify(networkStatus()))
            if (order[0] === "later") later = order[1]
            if (order[0] === "publish") publishAll(order[1])
        },
        mailbox: 64,
    })
    function listen(filter: string) {
        subscribe(filter, echo, heard => [filter, heard] as [string, MqttMessage])
    }
    async function lend(forMs: number) {
        lendSocket(true)
        networkTree().childList()[0].process.kill()
        await ds.sleep(forMs)
        lendSocket(false)
    }
    let later: any[][]
    function tick() {
        if (wasOnline && !networkStatus().isOnline && later) publishAll(later)
        wasOnline = networkStatus().isOnline
    }
    function publishAll(messages: any[][]) {
        for (const each of messages) {
            for (let count = 0; count < (each[3] ?? 1); count++) {
                try {
                    const topic = each[4] ? each[0] + count : each[0]
                    if (!publish(topic, each[1] + (each[3] ? count : ""), each[2])) console.log("refused " + topic)
                } catch (error) {
                    console.log((error as Error).message)
                }
            }
        }
    }
    console.log(boardId())
    await supervisor("oneForOne").restartTolerance(100, 1)
        .add(supervisorChild("network", networkTree())).add(workerChild("echo", echo)).start()
`
let program: Program
beforeAll(() => void (program = compileSource(source)))

const events = (board: BareBoard) =>
    board.lines
        .filter(line => line.startsWith('~.["network"'))
        .map(line => JSON.parse(line.slice(2)).slice(1).join(": "))
const printed = (board: BareBoard) => board.lines.slice(1).filter(line => !line.startsWith("~"))

async function online(kind: "aedes" | "mosquitto") {
    const network = await startNetwork(kind)
    const path = await network.addPath()
    const board = network.addBoard(program, 1, path)
    const { outside, until, fleet } = network
    const status = () => outside.latest.get(`weensy/${board.lines[0]}/status`)
    await until(() => status() === "online")
    await fleet.run(1000)
    const order = (...words: unknown[]) => outside.client.publish("do", JSON.stringify(words))
    async function counters() {
        outside.latest.delete("status")
        order("status")
        await until(() => outside.latest.has("status"))
        return JSON.parse(outside.latest.get("status")!)
    }
    return { ...network, path, board, status, order, counters }
}

onEachBroker(kind => {
    test("a filter matches whole levels, and not by prefix", async () => {
        const { outside, board, until } = await online(kind)
        for (const topic of ["a/b", "a/bc", "a/b/c", "w/1/x", "w/1/x/y", "w//x", "w/x", "h", "hh", "h/1/2"]) {
            await outside.client.publishAsync(topic, "é", { qos: 1 })
        }
        await until(() => printed(board).length >= 5)
        expect(printed(board)).toEqual(
            ["a/b a/b", "w/+/x w/1/x", "w/+/x w//x", "h/# h", "h/# h/1/2"].map(line => `${line} é false`),
        )
    })

    test("a power cut publishes the will, and what was retained is marked so on return", async () => {
        const { outside, board, until, status } = await online(kind)
        board.target.setPower(false)
        await until(() => status() === "offline")
        await outside.client.publishAsync("a/b", "old", { retain: true, qos: 1 })
        board.target.setPower(true)
        await until(() => status() === "online" && printed(board).includes("a/b a/b old true"))
    })

    test("a message too large for the heap is skipped and counted, and the next one is read", async () => {
        const { outside, board, until, counters } = await online(kind)
        outside.client.publish("a/b", Buffer.alloc(300_000, "x"))
        outside.client.publish("a/b", "x".repeat(508))
        outside.client.publish("a/b", "next")
        await until(() => printed(board).length)
        expect(printed(board)).toEqual(["a/b a/b next false"])
        expect(await counters()).toMatchObject({ droppedIn: 2, isOnline: true })
        expect(events(board)).toEqual(["online"])
    })

    test("after the broker's restart the latest state and every alert arrive, and nothing stale", async () => {
        const { broker, outside, board, until, order, fleet, status } = await online(kind)
        order("later", [
            ["state", "s", "state", 5],
            ["alert", "a", "alert", 3],
            ["once", "o"],
        ])
        await fleet.run(2000)
        await broker.kill()
        await until(() => printed(board).includes("refused once"))
        board.advance(120_000)
        await broker.start()
        // The board waits, so that the listener is back first.
        await new Promise(resolve => outside.client.once("connect", resolve))
        await outside.client.subscribeAsync("#")
        await outside.client.publishAsync("sync", "", { qos: 1 })
        await until(() => outside.on("alert").length === 3)
        expect([outside.on("state"), outside.on("alert"), outside.on("once")]).toEqual([["s4"], ["a0", "a1", "a2"], []])
        expect(status()).toBe("online")
        outside.client.publish("a/b", "subscribed again")
        await until(() => printed(board).includes("a/b a/b subscribed again false"))
    })

    test("a hung connection is given up, and an alert that went into it is sent again", async () => {
        const { outside, board, until, path, order, fleet, status } = await online(kind)
        // The broker's echo of the discovery messages would pass for the order.
        await fleet.run(4000)
        order("publish", [["alert", "a", "alert"]])
        // The order is let through, and the way hangs before the board runs again.
        const received = board.socket.bytesReceived
        while (board.socket.bytesReceived === received) await new Promise(resolve => setTimeout(resolve, 1))
        path.hang()
        expect(await fleet.run(23_000, () => events(board).length > 1)).toBe(true)
        expect(events(board)).toEqual(["online", "offline: the broker does not answer"])
        expect(outside.on("alert")).toEqual([])
        path.heal()
        await until(() => outside.on("alert").length && status() === "online")
    })
})

describe("the outbox", () => {
    test("gives up old states before any alert, and stays bounded", async () => {
        const { outside, board, until, path, order, fleet, counters } = await online("aedes")
        order("later", [
            ["alert", "a", "alert", 10],
            ["state/", "s", "state", 60, true],
        ])
        await fleet.run(2000)
        path.hang()
        await until(() => events(board).length > 1)
        await fleet.run(2000)
        path.heal()
        await until(() => outside.latest.has("state/59"))
        const states = [...outside.latest.keys()].filter(topic => topic.startsWith("state/"))
        expect(outside.on("alert")).toHaveLength(10)
        expect(states.length).toBeLessThan(20)
        expect((await counters()).droppedOut).toBe(60 - states.length)
    })

    test("gives up a message that the broker hangs up on, so that the link recovers", async () => {
        const { board, until, order, fleet, counters, path } = await online("aedes")
        // aedes closes the connection of a client that publishes there.
        order("publish", [["$SYS/x", "", "alert"]])
        fleet.options.stepMs = 200
        await until(() => path.connections === 9, 300_000)
        await fleet.run(40_000)
        expect([path.connections, events(board).at(-1)]).toEqual([9, "online"])
        expect((await counters()).droppedOut).toBe(1)
    })

    test("refuses a topic that would make the broker hang up", async () => {
        const { board, until, order } = await online("aedes")
        order("publish", [
            ["a/#", "", "state"],
            ["+", ""],
            ["", ""],
        ])
        await until(() => printed(board).length === 3)
        expect(printed(board)).toEqual(["a/#", "+", ""].map(topic => `${topic}: not an MQTT topic`))
    })
})

describe("the link", () => {
    test.each(["crash", "kill", "panic"])("comes back by itself after a %s", async fault => {
        const { outside, board, until, order, fleet, status } = await online("aedes")
        order(fault)
        await fleet.run(10_000)
        outside.client.publish("a/b", "heard")
        await until(() => printed(board).includes("a/b a/b heard false"))
        expect(printed(board).filter(line => line.includes("heard"))).toHaveLength(1)
        expect(status()).toBe("online")
        expect(board.panics).toEqual(fault === "panic" ? [1] : [])
    })

    test("stays off a socket that is lent, though it restarts meanwhile, and then comes back", async () => {
        const { until, order, fleet, status, path } = await online("aedes")
        order("lend", 20_000)
        await fleet.run(19_000)
        expect([status(), path.connections]).toEqual(["offline", 1])
        await until(() => status() === "online", 5000)
    })

    test("keeps an idle connection, and answers a stale will", async () => {
        const { outside, board, until, fleet, status, path } = await online("aedes")
        await fleet.run(60_000)
        await outside.client.publishAsync(`weensy/${board.lines[0]}/status`, "offline", { retain: true, qos: 1 })
        await until(() => outside.on(`weensy/${board.lines[0]}/status`).length === 3)
        expect([status(), path.connections]).toEqual(["online", 1])
    })

    test("a flood of the smallest messages ends in neither a panic nor a lost connection", async () => {
        const { outside, board, until, counters, fleet } = await online("aedes")
        for (let count = 0; count < 20_000; count++) outside.client.publish("h", "")
        await until(() => board.socket.bytesReceived > 100_000)
        await fleet.run(3000)
        const { droppedIn } = await counters()
        expect(droppedIn + printed(board).length).toBe(20_000)
        expect([board.panics, events(board)]).toEqual([[], ["online"]])
    })

    test("retries further and further apart, up to 30 s, and no two boards in step", () => {
        const attempts = [1, 2].map(seed => {
            const board = new BareBoard(program, { host: "127.0.0.1", port: 0, tls: false }, seed)
            const times: number[] = []
            // Nothing is dialled: the socket fails at once.
            const vm = board.socket["board"]
            board.socket.open = () => {
                times.push(board.target.nowMs())
                vm.socketEvent("error", Buffer.from("refused"))
            }
            board.advance(300_000)
            return times.slice(1).map((time, index) => time - times[index])
        })
        for (const gaps of attempts) {
            expect(gaps.length).toBeGreaterThan(10)
            gaps.forEach((gap, index) => {
                const ceiling = Math.min(1000 * 2 ** index, 30_000)
                expect(gap).toBeGreaterThan(ceiling / 2 - 1)
                expect(gap).toBeLessThan(ceiling + 20)
            })
        }
        expect(attempts[0].map(Math.round)).not.toEqual(attempts[1].map(Math.round))
    })

    test.each([
        ["a web server", Buffer.from("HTTP/1.1 400 Bad Request\r\n".repeat(9)), "the broker does not speak MQTT"],
        ["a length of five bytes", Buffer.from("2002000030ffffffff7f", "hex"), "the broker does not speak MQTT"],
        ["a refusal", Buffer.from("20020003", "hex"), "the broker refused the connection (code 3)"],
        ["silence", Buffer.alloc(0), "the broker does not answer"],
    ])("names the problem when the peer gives %s", async (_, bytes, problem) => {
        const { addBoard, until } = await startNetwork("aedes")
        const peer = await serve(socket => socket.write(bytes))
        onTestFinished(() => peer.close())
        const board = addBoard(program, 1, peer)
        await until(() => events(board).includes(`offline: ${problem}`), 15_000)
        expect(board.panics).toEqual([])
    })

    test("reads packets that come a byte at a time, and drops one whose topic overruns it", async () => {
        const board = new BareBoard(program, { host: "127.0.0.1", port: 0, tls: false }, 1)
        const vm = board.socket["board"]
        board.socket.open = () => vm.socketEvent("open")
        board.advance(500)
        const long = Buffer.concat([Buffer.from("3082010003", "hex"), Buffer.from("a/b" + "y".repeat(125))])
        for (const byte of Buffer.concat([Buffer.from("20020000" + "3003ffff61" + "3000", "hex"), long])) {
            vm.socketEvent("data", Uint8Array.of(byte))
        }
        board.advance(500)
        expect(printed(board)).toEqual([`a/b a/b ${"y".repeat(125)} false`])
    })
})
