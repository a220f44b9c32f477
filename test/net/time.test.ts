import { beforeAll, expect, onTestFinished, test } from "vitest"
import { BrokerSocket } from "../../sim/net/socket"
import type { Program } from "../../tools/compile/program"
import { compileSource, runToEnd } from "../support/firmware"
import { serve } from "./support/brokers"
import { type BrokerKind, onEachBroker, startNetwork } from "./support/network"

const NOON = Date.UTC(2028, 1, 29, 12)
const HOUR_MS = 3_600_000

let program: Program
beforeAll(() => {
    program = compileSource(`
        import * as ds from "@devicescript/core"
        import { actor, clock, startFirmware } from "weensy"
        import { networkTime } from "weensy/net"
        import { useBroker } from "weensy/src/net/broker"
        useBroker({ host: "home.lan", port: 1883 })
        const time = clock({ utcOffsetHours: 0 })
        time.wire(networkTime())
        const mind = actor<void, void>({
            init: self => {
                self.sendEvery(10_000, undefined)
            },
            handle: () => console.log("time " + Math.round(time.epochSeconds() ?? 0)),
        })
        startFirmware({ outputs: [], inputs: [], mind })`)
})

/** A board whose calls to port 8123 lead to a web server on loopback, and all others to the broker. */
async function withWebServer(kind: BrokerKind) {
    const network = await startNetwork(kind)
    const web = {
        requests: [] as string[],
        answer: () =>
            `HTTP/1.1 405 Method Not Allowed\r\nDate: ${new Date(NOON + network.fleet.nowMs).toUTCString()}\r\n\r\n`,
    }
    const server = await serve(socket =>
        socket.on("data", request => {
            web.requests.push(request.toString())
            socket.end(web.answer())
        }),
    )
    onTestFinished(() => server.close())
    const board = network.addBoard(program)
    const dialled: string[] = []
    const route = (socket: BrokerSocket) => {
        socket.open = (...[host, port]: unknown[]) => {
            dialled.push(`${host}:${port}`)
            Object.assign(socket, { broker: port === 8123 ? server : network.broker })
            BrokerSocket.prototype.open.call(socket)
        }
    }
    route(board.socket)
    network.fleet.options.stepMs = 100
    const seconds = () => Number(board.lines.findLast(line => line.startsWith("time "))?.slice(5))
    const statuses = () => network.outside.heard.filter(({ topic }) => /^weensy\/\w+\/status$/.test(topic))
    return { ...network, board, web, dialled, seconds, statuses: () => statuses().map(({ payload }) => payload) }
}

onEachBroker(kind => {
    test("the time comes from the broker's own host, and Home Assistant never sees the board offline", async () => {
        const { fleet, until, web, dialled, seconds, statuses, outside } = await withWebServer(kind)
        await until(() => seconds() > 0)
        expect(Math.abs(seconds() - (NOON + fleet.nowMs) / 1000)).toBeLessThan(2.5)
        await fleet.run(130_000)
        expect(web.requests).toEqual(["HEAD / HTTP/1.1\r\nHost: home.lan\r\nConnection: close\r\n\r\n"])
        expect(new Set(dialled)).toEqual(new Set(["home.lan:1883", "home.lan:8123"]))
        expect(new Set(statuses())).toEqual(new Set(["online"]))
        expect(outside.heard.at(-1)!.topic).toMatch(/^weensy/)
    })
})

test("a server that gives no time is asked ever more rarely, until it does", async () => {
    const { fleet, until, web, seconds, board } = await withWebServer("aedes")
    const { answer } = web
    web.answer = () => "\x15\x03\x01 not HTTP"
    fleet.options.stepMs = 500
    await fleet.run(HOUR_MS / 4)
    expect([seconds(), web.requests.length <= 8]).toEqual([0, true])
    expect(board.lines.join()).toMatch(/no time from home\.lan:8123.*the clock gives no time/)
    web.answer = answer
    await until(() => seconds() > 0, HOUR_MS)
    expect(board.panics).toEqual([])
})

test("the time is asked for again after a day", async () => {
    const { fleet, until, web, seconds, board } = await withWebServer("aedes")
    await until(() => seconds() > 0)
    const skipHours = async (hours: number) => {
        for (let quarter = 0; quarter < 4 * hours; quarter++) {
            board.target["vm"]!.nowMs += HOUR_MS / 4
            fleet.nowMs += HOUR_MS / 4
            await fleet.run(1000)
        }
    }
    await skipHours(23)
    expect(web.requests).toHaveLength(1)
    // As if the board's crystal were slow.
    fleet.nowMs += 120_000
    await skipHours(1)
    await until(() => web.requests.length === 2)
    await fleet.run(20_000)
    expect(Math.abs(seconds() - (NOON + fleet.nowMs) / 1000)).toBeLessThan(12)
})

test("a Date header is read in every month, and nothing else is taken for one", () => {
    const moments = Array.from({ length: 60 }, (_, index) => Date.UTC(2024, 0, 1) / 1000 + index * 39_876_543)
    moments.push(NOON / 1000, Date.UTC(2027, 11, 31, 23, 59, 59) / 1000, Date.UTC(2099, 2, 8, 8, 9, 8) / 1000)
    const answers = moments.map(seconds => `HTTP/1.1 200 OK\r\ndate: ${new Date(1000 * seconds).toUTCString()}\r\n`)
    const wrong = ["", "\r\nDate: Tue, 29 Feb 2028 12:00:0", "\r\nLast-Date: Tue, 29 Feb 2028 12:00:00 GMT"]
    wrong.push("\r\nDate: Tuesday, 29-Feb-28 12:00:00 GMT", "\r\nDate: Tue, 29 Fev 2028 12:00:00 GMT")
    const { lines } = runToEnd(`
        import "@devicescript/core"
        import { parseDateHeader } from "./src/net/http-date"
        for (const answer of ${JSON.stringify([...answers, ...wrong])}) {
            const seconds = parseDateHeader(answer)
            console.log(seconds === undefined ? "none" : Math.floor(seconds / 86400) + " " + (seconds - 86400 * Math.floor(seconds / 86400)))
        }
        console.log("done")`)
    const split = moments.map(seconds => `${Math.floor(seconds / 86_400)} ${seconds % 86_400}`)
    expect(lines).toEqual([...split, ...wrong.map(() => "none")])
})
