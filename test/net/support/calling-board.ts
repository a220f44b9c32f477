// A board that raises and clears alerts when a test says so, and a server that lives on the board's own clock.
import { setTimeout as sleep } from "node:timers/promises"
import { onTestFinished } from "vitest"
import { type Board, BrokerSocket } from "../../../sim/net/socket"
import type { VmSocket } from "../../../sim/targets/vm/vm"
import { putAnswer, requestIn } from "../../../sim/trial/host-call"
import type { Program } from "../../../tools/compile/program"
import { TelemetryDecoder } from "../../../tools/serial/telemetry"
import { compileSource } from "../../support/firmware"
import { BareBoard } from "../../support/fleet"
import { HOST } from "./brokers"
import { provision } from "./provision"

export const MINUTE_MS = 60_000
export const HOUR_MS = 60 * MINUTE_MS
export const NOON_MS = Date.UTC(2028, 1, 29, 12)

type Order = ["raise" | "repeat", name: string, text: string, urgency?: string] | ["clear", string] | [string]

/** It has every service, and the test tells it at each boot which to use. */
const SOURCE = `
    import * as ds from "@devicescript/core"
    import { actor, clearAlert, clock, raiseAlert, startFirmware } from "weensy"
    import { requestRestart } from "weensy/src/firmware/firmware"
    import { networkTime, startNetwork } from "weensy/net"
    import { ntfyService } from "weensy/src/net/phone/ntfy"
    import { webhookService } from "weensy/src/net/phone/webhook"
    import { leaveOutMqtt, useNtfy, useWebhook } from "weensy/src/net/services"
    import { repeatAlert } from "weensy/src/parts/alerts"
    import { ask } from "weensy/src/testing/host"

    const uses = ask<string>(["uses"])
    if (!uses.includes("mqtt")) leaveOutMqtt()
    if (uses.includes("ntfy")) useNtfy(ntfyService)
    if (uses.includes("webhook")) useWebhook(webhookService)
    const time = uses.includes("time") ? clock({ utcOffsetHours: 0 }) : undefined
    time?.wire(networkTime())
    const mind = actor<void, void>({
        init: self => {
            self.sendEvery(1000, undefined)
        },
        handle: () => {
            let order: any
            while ((order = ask<any>(["order"], 1500))) {
                if (order[0] === "raise") raiseAlert(order[1], order[2], undefined, order[3])
                if (order[0] === "repeat") repeatAlert(order[1], order[2], undefined, order[3])
                if (order[0] === "clear") clearAlert(order[1])
                if (order[0] === "restart") requestRestart()
                if (order[0] === "panic") ds._panic(60004)
                if (order[0] === "tick") console.log("tick")
                if (order[0] === "time") console.log("time " + Math.round(time.epochSeconds() ?? 0))
            }
        },
    })
    startFirmware({ outputs: [], inputs: [], mind })
    startNetwork()`

let program: Program | undefined

export interface Request {
    atMs: number
    dialled: [host: string, port: number, tls: boolean]
    head: string
    query: URLSearchParams
    body: string
}

/** What a server does with a request: a status, raw bytes, or a way to fail. */
export type Answer = number | { raw: string } | "hang" | "down" | "unreachable"

export class CallingBoard {
    readonly board: BareBoard
    /** All that reached the server, whatever it answered. */
    readonly requests: Request[] = []
    /** Those that it took. */
    readonly taken: Request[] = []
    answer: Answer = 200
    answerAfterMs = 0
    /** It refuses every connection. */
    deadHost?: string
    flashWrites = 0

    private readonly orders: Order[] = []
    private uses = ""
    private late?: { atMs: number; send(): void }
    private isOnRealSocket = false

    /** An address on loopback leads to a real socket, and any other to the server on the board's clock. */
    constructor(uses: string, settings: Record<string, unknown>) {
        program ??= compileSource(SOURCE)
        this.board = new BareBoard(program, { host: HOST, port: 0, tls: false }, 1, {
            socket: board => this.socketFor(board),
            hardware: host => {
                host.onFlashWrite = () => void this.flashWrites++
                return bytes => {
                    const verb = requestIn(bytes)?.[0]
                    if (verb) putAnswer(bytes, verb === "uses" ? this.uses : this.orders.shift())
                    return !!verb
                }
            },
        })
        onTestFinished(() => this.board.target.close())
        this.board.advance(100)
        provision(this.board, settings)
        this.uses = uses
        this.board.lines.length = 0
    }

    get nowMs() {
        return this.board.target.nowMs()
    }

    /** The notifications, each as "priority title: body". */
    told() {
        const messages = this.taken.filter(({ query }) => query.has("title") && !query.has("delay"))
        return messages.map(({ query, body }) => `${query.get("priority")} ${query.get("title")}: ${body}`)
    }

    /** When the scheduled message would have been delivered. */
    silences() {
        const puts = this.taken.filter(({ query }) => query.has("delay"))
        const dueMs = puts.map(({ atMs, query }) => atMs + 1000 * parseInt(query.get("delay")!))
        return dueMs.filter((atMs, index) => atMs < (puts[index + 1]?.atMs ?? this.nowMs))
    }

    /** The texts of that kind of telemetry. */
    reported(kind: "network" | "alert") {
        const decoder = new TelemetryDecoder()
        const events = this.board.lines.map(line => decoder.push(`> ${line}`))
        return events.flatMap(event => (event?.kind === kind && event.text ? event.text : []))
    }

    order(...order: Order) {
        this.orders.push(order)
    }

    power(isOn: boolean) {
        this.board.target.setPower(isOn)
    }

    run(durationMs: number) {
        for (const endMs = this.nowMs + durationMs; this.nowMs < endMs;) {
            this.board.advance(Math.min(1000, endMs - this.nowMs))
            if (this.late && this.nowMs >= this.late.atMs) this.late.send()
        }
    }

    /** Slows down for a real server while the board waits for one. */
    async runForReal(durationMs: number, isDone: () => unknown = () => false) {
        for (const endMs = this.nowMs + durationMs; this.nowMs < endMs && !isDone();) {
            this.run(this.isOnRealSocket ? 20 : 250)
            if (this.isOnRealSocket) await sleep(2)
        }
    }

    private socketFor(board: Board): VmSocket {
        let real: BrokerSocket | undefined
        let dialled: Request["dialled"]
        const close = () => {
            real?.close()
            real = this.late = undefined
            this.isOnRealSocket = false
        }
        return {
            close,
            open: (...address) => {
                close()
                dialled = address
                this.isOnRealSocket = address[0] === HOST
                if (this.isOnRealSocket)
                    (real = new BrokerSocket(board, { host: HOST, port: address[1], tls: false })).open()
                else if (address[0] === this.deadHost) board.socketEvent("error")
                else if (this.answer !== "unreachable") board.socketEvent(this.answer === "down" ? "error" : "open")
            },
            write: data => (real ? real.write(data) : this.serve(board, dialled, Buffer.from(data).toString())),
        }
    }

    private serve(board: Board, dialled: Request["dialled"], text: string) {
        const { answer } = this
        const [head, ...body] = text.split("\r\n\r\n")
        const query = new URL(head.split(" ")[1], "http://server").searchParams
        const request = { atMs: this.nowMs, dialled, head, query, body: body.join("\r\n\r\n") }
        this.requests.push(request)
        if (answer === 200) this.taken.push(request)
        if (typeof answer === "string") return
        const date = new Date(NOON_MS + this.nowMs).toUTCString()
        const bytes = Buffer.from(
            typeof answer === "object" ? answer.raw : `HTTP/1.1 ${answer} X\r\nDate: ${date}\r\n\r\n`,
        )
        const send = () => {
            this.late = undefined
            // In two pieces, as TCP may.
            for (const piece of [bytes.subarray(0, 10), bytes.subarray(10)]) board.socketEvent("data", piece)
            board.socketEvent("close")
        }
        if (this.answerAfterMs > 0) this.late = { atMs: this.nowMs + this.answerAfterMs, send }
        else send()
    }
}
