// The link as a board runs it: from stored settings, and with the runtime's Wi-Fi service.
import { beforeAll, expect, test } from "vitest"
import { decodeFrame, encodeFrame, GET_REGISTER } from "../../tools/serial/frame"
import type { Program } from "../../tools/compile/program"
import { compileSource } from "../support/firmware"
import { discover } from "./support/home-assistant"
import { type BrokerKind, onEachBroker, startNetwork } from "./support/network"
import { provision } from "./support/provision"

const WIFI_CLASS = 0x18aae1fa
const READING = GET_REGISTER | 0x101
const login = { user: "gärtner", password: "007 hunter2" }

let program: Program
beforeAll(() => {
    program = compileSource(`
        import * as ds from "@devicescript/core"
        import { actor, startFirmware } from "weensy"
        import { startNetwork, subscribe } from "weensy/net"
        const mind = actor<void, string>({
            init: self => {
                subscribe("panic", self, message => message.payload)
            },
            handle: () => ds._panic(60004),
        })
        startFirmware({ outputs: [], inputs: [], mind })
        startNetwork()`)
})

async function flashed(kind: BrokerKind, settings: Record<string, unknown> = {}) {
    const network = await startNetwork(kind, login)
    const { host, port } = network.broker
    const board = network.addBoard(program, 1, { host, port, tls: false })
    provision(board, { MQTT_HOST: "home.lan", MQTT_USER: login.user, MQTT_PASSWORD: login.password, ...settings })
    return { ...network, board, entities: () => discover(network.outside.latest) }
}

onEachBroker(kind => {
    test("signs in with the stored user and password, and prints neither", async () => {
        const { board, until, entities } = await flashed(kind, { DEVICE_NAME: "Shed" })
        await until(() => entities().Alerts?.state === "none")
        expect(entities().Alerts.config.device.name).toBe("Shed")
        expect(board.lines.join()).not.toMatch(/rtner|hunter2/)
    })

    test("a wrong password is reported once, by its kind", async () => {
        const { board, fleet } = await flashed(kind, { MQTT_PASSWORD: "hunter3" })
        await fleet.run(15_000)
        expect(board.lines.filter(line => line.includes('["network"'))).toEqual([
            '~.["network","offline","the broker refused the user or the password"]',
        ])
    })
})

test.each([
    [{}, ["home.lan", 1883, false]],
    [{ MQTT_TLS: true }, ["home.lan", 8883, true]],
    [{ MQTT_TLS: true, MQTT_PORT: 443 }, ["home.lan", 443, true]],
    [{ MQTT_HOST: "" }, undefined],
])("with the settings %j the board dials %j", async (settings, dialled) => {
    const { board } = await flashed("aedes", settings)
    const calls: unknown[] = []
    board.socket.open = (...address: unknown[]) => void calls.push(address)
    board.advance(9000)
    expect(calls[0]).toEqual(dialled)
})

test("discovery goes under the stored prefix, and again at Home Assistant's birth on either topic", async () => {
    const { outside, until, fleet, entities } = await flashed("aedes", { MQTT_PREFIX: "house/ha" })
    await until(() => discover(outside.latest, "house/ha").Alerts?.state === "none")
    const rounds = () => outside.heard.filter(({ topic }) => topic.endsWith("/alerts_text/config")).length
    for (const topic of ["homeassistant/status", "house/ha/status"]) {
        outside.client.publish(topic, "online")
        await fleet.run(3000)
    }
    expect([rounds(), entities()]).toEqual([3, {}])
})

test("the Wi-Fi signal is an entity, unavailable while Wi-Fi is down", async () => {
    const { board, fleet, until, entities } = await flashed("aedes")
    const radio = Buffer.from("radio001")
    const report = (service: number, command: number, data: ArrayBuffer) =>
        board.target.sendFrame(encodeFrame(radio, 0, service, command, new Uint8Array(data)))
    let signalDbm = -61
    fleet.add({ advance: () => void (fleet.nowMs % 500 || report(0, 0, Uint32Array.of(0x10f, WIFI_CLASS).buffer)) })
    board.onFrame = frame => {
        const { device, packets } = decodeFrame(frame)
        if (radio.equals(device) && packets[0].command === READING) report(1, READING, Int8Array.of(signalDbm).buffer)
    }
    await until(() => entities()["Wi-Fi signal"]?.state === "-61")
    signalDbm = -128
    await until(() => entities()["Wi-Fi signal"].state === "unavailable")
})

test("panics that come from the network never add up to safe mode", async () => {
    const { board, fleet, outside, until } = await flashed("aedes")
    const boots = () => board.lines.filter(line => line.startsWith('~.["boot"'))
    fleet.options.stepMs = 250
    fleet.add({ advance: () => void outside.client.publish("panic", "") })
    await until(() => board.panics.length === 4, 20 * 60_000)
    await fleet.run(10_000)
    expect(boots().filter(line => !line.includes("normal"))).toEqual([])
})

test("a board that has the address of a service whose code it lacks says so, and keeps the address to itself", async () => {
    const { board, until, entities } = await flashed("aedes", { NTFY_URL: "http://h/hunter3" })
    await until(() => entities().Alerts?.state.includes("has NTFY_URL, but its firmware was built without it"))
    expect(board.lines.join() + entities().Alerts.state).not.toMatch(/hunter3|WEBHOOK/)
})
