// What Home Assistant is left with when it, the board or a part has been away.
import { beforeAll, describe, expect, test } from "vitest"
import { compileWithNetwork } from "../../sim/net/network-build"
import { packageRoot } from "../../tools/compile/compile"
import type { Program } from "../../tools/compile/program"
import { loadProject } from "../../tools/project/project"
import { connectDevice } from "./support/device"
import { discover } from "./support/home-assistant"
import { type BrokerKind, listenTo, onEachBroker, startNetwork } from "./support/network"

const MINUTE_MS = 60_000
let greenhouse: Program
beforeAll(() => void (greenhouse = compileWithNetwork(loadProject(packageRoot), "Shed °1")))

async function withAlerts(kind: BrokerKind) {
    const device = await connectDevice(kind, greenhouse)
    const { session, outside, fleet, until, state, entities } = device
    fleet.options.stepMs = 500
    const eventTopic = entities().Alert.config.state_topic
    return {
        ...device,
        async breakSoil(isBroken: boolean) {
            await session.perform({ step: "fault", name: "soil", value: isBroken ? "nan" : "clear" })
            await until(() => state("Problem") === (isBroken ? "ON" : "OFF"))
            await fleet.run(3000)
        },
        leave: () => outside.client.publishAsync("homeassistant/status", "offline", { qos: 1 }),
        /** Home Assistant starts, and gives the events that it hears. */
        async comeBack() {
            const before = outside.on(eventTopic).length
            // Discovery comes first, and takes a round trip for every two entities.
            fleet.options.stepMs = 100
            outside.client.publish("homeassistant/status", "online")
            await fleet.run(45_000)
            const events = outside.on(eventTopic).slice(before)
            return events.map(json => JSON.parse(json)).map(({ event_type, name }) => `${name} ${event_type}`)
        },
    }
}

onEachBroker(kind => {
    test("an alert that came and went while Home Assistant was away is told when it is back", async () => {
        const { fleet, breakSoil, leave, comeBack } = await withAlerts(kind)
        await leave()
        await breakSoil(true)
        await breakSoil(false)
        fleet.options.stepMs = 1000
        await fleet.run(11 * MINUTE_MS)
        expect(await comeBack()).toEqual(["soil raised", "soil cleared"])
    })

    test("entities of an earlier firmware are removed, and no others", async () => {
        const { broker, session, outside, fleet, until, entities } = await connectDevice(kind, greenhouse)
        const own = Object.keys(entities()).sort()
        const { config } = entities().Soil
        const node = config.device.identifiers[0]
        const earlier = {
            [`sensor/${node}/sensor_bed`]: "Renamed",
            [`sensor/${node}/output_heater`]: "Once dimmed",
            [`sensor/${node}/odd`]: "Long".repeat(400),
            "sensor/weensy_0123456789abcdef/sensor_bed": "A neighbour's",
        }
        await session.perform({ step: "power", value: "off" })
        for (const [topic, name] of Object.entries(earlier)) {
            const payload = JSON.stringify({ ...config, name })
            // At QoS 0, as a board sends them: aedes would pass a higher one on, whatever the subscription's.
            await outside.client.publishAsync(`homeassistant/${topic}/config`, payload, { retain: true })
        }
        await session.perform({ step: "power", value: "on" })
        await fleet.run(35_000)
        const late = await listenTo(broker)
        await until(() => "A neighbour's" in discover(late.latest) && late.latest.size >= outside.latest.size - 3)
        expect(Object.keys(discover(late.latest)).sort()).toEqual(["A neighbour's", ...own])
        expect(outside.heard.filter(({ payload }) => payload === "")).toHaveLength(3)
    })
})

describe("an alert", () => {
    test("that stands is told at Home Assistant's birth, though the board never heard it leave", async () => {
        const { fleet, breakSoil, comeBack } = await withAlerts("aedes")
        await breakSoil(true)
        fleet.options.stepMs = 1000
        await fleet.run(11 * MINUTE_MS)
        expect(await comeBack()).toEqual(["soil raised"])
    })

    test("that Home Assistant heard before it left is not told again", async () => {
        const { fleet, breakSoil, leave, comeBack } = await withAlerts("aedes")
        await breakSoil(true)
        await fleet.run(2 * MINUTE_MS)
        await leave()
        await fleet.run(5000)
        expect(await comeBack()).toEqual([])
    })

    test("is told when the board comes back and has missed Home Assistant's birth", async () => {
        const { outside, until, entities, path, breakSoil, leave } = await withAlerts("aedes")
        await leave()
        await breakSoil(true)
        const told = () => outside.on(entities().Alert.config.state_topic).length
        await until(() => told() === 1)
        path.heal("lost")
        await until(() => told() === 2)
    })

    test("whose event was lost with the connection is told on the next, once", async () => {
        const { session, outside, fleet, until, entities, path } = await withAlerts("aedes")
        fleet.options.stepMs = 100
        const told = () => outside.on(entities().Alert.config.state_topic).length
        await session.perform({ step: "fault", name: "soil", value: "nan" })
        await until(() => session.events.some(({ kind }) => kind === "alert"))
        path.hang()
        await fleet.run(3000)
        expect(told()).toBe(0)
        path.heal("lost")
        await until(() => told() === 1)
        path.heal("lost")
        await fleet.run(40_000)
        expect(told()).toBe(1)
    })

    test("from before the first connection waits until its entity has had time to be made", async () => {
        const { addSession, addPath, outside, fleet, until } = await startNetwork("aedes")
        fleet.options.stepMs = 200
        const path = await addPath()
        path.hang()
        const session = await addSession(greenhouse, {}, path)
        await session.perform({ step: "fault", name: "soil", value: "nan" })
        await until(() => session.events.some(({ kind }) => kind === "alert"))
        path.heal()
        const isHeard = (end: string) => outside.heard.some(({ topic }) => topic.endsWith(end))
        await until(() => isHeard("/alerts_event/config"))
        await fleet.run(4000)
        expect(isHeard("/alerts/event")).toBe(false)
        await until(() => isHeard("/alerts/event"), 5000)
    })
})

test("every reading expires, and a living board repeats each well before that", async () => {
    const { outside, fleet, entities } = await connectDevice("aedes", greenhouse)
    fleet.options.stepMs = 500
    const readings = Object.values(entities()).filter(({ component }) => component.endsWith("sensor"))
    const soonestSeconds = Math.min(...readings.map(({ config }) => config.expire_after))
    expect(soonestSeconds).toBeLessThanOrEqual(120)
    for (let round = 0; round < 3; round++) {
        const from = outside.heard.length
        await fleet.run((1000 * soonestSeconds) / 3)
        const heard = new Set(outside.heard.slice(from).map(({ topic }) => topic))
        expect(readings.filter(({ config }) => !heard.has(config.state_topic))).toEqual([])
    }
})
