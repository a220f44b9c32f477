// Boards, a broker and an ordinary MQTT client around them, all closed when the test ends.
import { connectAsync } from "mqtt"
import { describe, onTestFinished } from "vitest"
import type { SimEvent } from "../../../sim/session/events"
import type { Broker } from "../../../tools/project/broker"
import { BareBoard, Fleet, networkedRig } from "../../support/fleet"
import { BrokerSocket } from "../../../sim/net/socket"
import { Session, type SessionOptions } from "../../../sim/session/session"
import type { Program } from "../../../tools/compile/program"
import { type Login, mosquittoPath, startAedes, startMosquitto, startPath, type TestBroker } from "./brokers"

export type BrokerKind = "aedes" | "mosquitto"

export interface Heard {
    topic: string
    payload: string
    isRetained: boolean
}

/** Declares the tests once for each broker. */
export function onEachBroker(declare: (kind: BrokerKind) => void) {
    describe("on aedes", () => declare("aedes"))
    const name = mosquittoPath ? "on Mosquitto" : "on Mosquitto (skipped: it is not installed)"
    if (!mosquittoPath) console.warn("Mosquitto is not installed, so the tests against it are skipped.")
    describe.skipIf(!mosquittoPath)(name, () => declare("mosquitto"))
}

/** A client that hears everything. Like Home Assistant, it comes back by itself when the broker does. */
export async function listenTo(broker: TestBroker, login?: Login) {
    const options = { host: broker.host, port: broker.port, username: login?.user, password: login?.password }
    const client = await connectAsync({ ...options, reconnectPeriod: 20 })
    onTestFinished(() => client.endAsync(true))
    const setNoDelay = () => (client.stream as import("node:net").Socket).setNoDelay()
    setNoDelay()
    const heard: Heard[] = []
    const latest = new Map<string, string>()
    client.on("error", () => {}).on("connect", setNoDelay)
    client.on("message", (topic, payload, { retain }) => {
        heard.push({ topic, payload: payload.toString(), isRetained: retain })
        latest.set(topic, payload.toString())
    })
    await client.subscribeAsync("#")
    const on = (topic: string) => heard.filter(message => message.topic === topic).map(({ payload }) => payload)
    return { client, heard, latest, on }
}

export async function startNetwork(kind: BrokerKind, login?: Login) {
    const broker = await (kind === "aedes" ? startAedes : startMosquitto)(login)
    onTestFinished(() => broker.kill())
    const fleet = new Fleet(kind === "aedes" ? { stepMs: 20 } : { stepMs: 50, pauseMs: 1 })
    return {
        broker,
        fleet,
        outside: await listenTo(broker, login),
        addBoard(program: Program, seed = 1, via: Broker = broker) {
            const board = fleet.add(new BareBoard(program, via, seed))
            onTestFinished(() => board.target.close())
            return board
        },
        /** A firmware with its simulated parts. */
        async addSession(program: Program, options: Partial<SessionOptions> = {}, via: Broker = broker) {
            const events: SimEvent[] = []
            const rig = networkedRig(program, board => new BrokerSocket(board, via))
            const session = await Session.start({ rig, onEvent: event => events.push(event), ...options })
            onTestFinished(() => session.close())
            fleet.addSession(session)
            return Object.assign(session, { events })
        },
        async addPath() {
            const path = await startPath(broker)
            onTestFinished(() => path.close())
            return path
        },
        /** Fails the test when the condition has not come true in that much of the boards' time. */
        async until(isDone: () => unknown, limitMs = 120_000) {
            if (!(await fleet.run(limitMs, isDone))) throw new Error(`never came true: ${isDone}`)
        },
    }
}
