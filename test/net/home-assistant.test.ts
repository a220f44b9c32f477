import { beforeAll, describe, expect, test } from "vitest"
import { compileWithNetwork } from "../../sim/net/network-build"
import { loadProject } from "../../tools/project/project"
import { packageRoot } from "../../tools/compile/compile"
import type { Program } from "../../tools/compile/program"
import { Automations } from "./support/automations"
import { connectDevice } from "./support/device"
import { discover } from "./support/home-assistant"
import { type BrokerKind, listenTo, onEachBroker } from "./support/network"

const MINUTE_MS = 60_000
let greenhouse: Program
beforeAll(() => void (greenhouse = compileWithNetwork(loadProject(packageRoot), "Shed °1")))

const connected = (kind: BrokerKind, program = greenhouse) => connectDevice(kind, program)

onEachBroker(kind => {
    test("every part and need of the greenhouse is retained for discovery, as one device", async () => {
        const { broker, until, entities } = await connected(kind)
        const late = await listenTo(broker)
        await until(() => Object.keys(discover(late.latest)).length === Object.keys(entities()).length)
        await until(
            () =>
                discover(late.latest).Light.state !== "unavailable" && discover(late.latest).Light.state !== "unknown",
        )
        const found = Object.values(discover(late.latest))
        const rows = found.map(({ component, config }) =>
            [config.name, component, config.device_class, config.unit_of_measurement].filter(Boolean).join(" | "),
        )
        expect(rows).toEqual(
            expect.arrayContaining([
                "Temperature | sensor | temperature | °C",
                "Humidity | sensor | humidity | %",
                "Soil | sensor | moisture | %",
                "Light | sensor | illuminance | lx",
                ...["Heater", "Fan", "Pump", "Lamp"].flatMap(name => [
                    `${name} | binary_sensor | running`,
                    `${name} override | select`,
                ]),
                ...["Temperature", "Humidity", "Soil", "Light"].map(name => `${name} need | sensor | %`),
                "Temperature comfort low | number | temperature | °C",
                "Humidity comfort high | number | humidity | %",
                "Problem | binary_sensor | problem",
                "Alerts | sensor",
                "Alert | event",
            ]),
        )
        expect(new Set(found.map(({ config }) => config.unique_id)).size).toBe(found.length)
        expect(new Set(found.map(({ config }) => JSON.stringify(config.device))).size).toBe(1)
        expect(found[0].config.device.name).toBe("Shed °1")
        expect(Number(entities().Temperature.state)).toBeCloseTo(22, 0)
    })

    test("control goes on while the broker is dead or hung, and all comes back by itself", async () => {
        const { broker, outside, session, path, fleet, until, state, events, entities, command } = await connected(kind)
        const count = Object.keys(entities()).length
        fleet.options.stepMs = 250
        await broker.kill()
        outside.latest.clear()
        await session.perform({ step: "set", name: "temperature", value: 10 })
        await until(() => session.parts.levels.heater === 1)
        await broker.start()
        await until(() => state("Heater") === "ON" && Object.keys(entities()).length === count)

        path.hang()
        await session.perform({ step: "fault", name: "temperature", value: "nan" })
        await until(() => session.parts.levels.heater === 0, MINUTE_MS)
        path.heal()
        await until(() => state("Heater") === "OFF" && state("Problem") === "ON")
        command("Lamp override", "off")
        await until(() => state("Lamp override") === "off")
        expect(events("panic")).toEqual([])
    })

    test("a flood of commands breaks no limit, spares the flash, and its last word counts", async () => {
        const { session, fleet, until, state, command, events } = await connected(kind)
        const writesBefore = events("flashWrite").length
        for (let second = 0; second < 20; second++) {
            for (let count = 0; count < 60; count++) {
                for (const name of ["Heater", "Fan", "Pump"]) {
                    command(`${name} override`, ["on", "off", "auto", "junk", "on"][(count + second) % 5 || second % 3])
                }
            }
            await fleet.run(1000)
        }
        for (const name of ["Heater", "Fan", "Pump"]) command(`${name} override`, name === "Pump" ? "off" : "auto")
        await until(() => state("Pump override") === "off" && state("Heater override") === "auto")
        await until(() => state("Fan override") === "auto")

        const levels: Record<string, number> = {}
        const offAtMs: Record<string, number> = {}
        for (const { name, value, t } of events("output")) {
            if (value > 0 && name !== "lamp") {
                expect(t - (offAtMs[name] ?? -Infinity)).toBeGreaterThanOrEqual(2 * MINUTE_MS)
            } else if (levels[name] > 0) offAtMs[name] = t
            levels[name] = value
            expect(levels.heater > 0 && levels.fan > 0).toBe(false)
        }
        expect(Object.keys(offAtMs)).toContain("pump")
        expect(events("flashWrite").length - writesBefore).toBeLessThan(70)
        expect([events("panic"), events("exit"), session.parts.levels.pump]).toEqual([[], [], 0])
    })

    test("a retained old command is not obeyed, at boot or after a lost connection", async () => {
        const { session, until, fleet, state, command, entities, path } = await connected(kind)
        await session.perform({ step: "power", value: "off" })
        await until(() => Object.values(entities()).every(entity => entity.state === "unavailable"))
        command("Pump override", "on", true)
        command("Temperature comfort low", "20", true)
        await fleet.run(1000)
        await session.perform({ step: "power", value: "on" })
        for (let connection = 0; connection < 2; connection++) {
            await until(() => state("Pump override") !== "unavailable")
            await fleet.run(5000)
            expect([state("Pump override"), state("Temperature comfort low")]).toEqual(["auto", "18"])
            path.heal("lost")
            await until(() => state("Pump override") === "unavailable")
        }
    })
})

describe("Home Assistant", () => {
    test("shows first what a person uses daily, and nothing twice", async () => {
        const shown = Object.values((await connected("aedes")).entities()).map(({ config }) => config)
        const enabled = shown.filter(config => config.enabled_by_default !== false)
        expect(
            enabled
                .filter(config => !config.entity_category)
                .map(({ name }) => name)
                .sort(),
        ).toEqual(
            [
                "Temperature",
                "Humidity",
                "Soil",
                "Light",
                "Heater",
                "Fan",
                "Pump",
                "Lamp",
                "Temperature thermostat",
                "Problem",
                "Alerts",
            ].sort(),
        )
        expect(enabled.filter(({ name }) => name.startsWith("Temperature comfort"))).toEqual([])
    })

    test("hears that the board is online only after its fresh values", async () => {
        const { session, until, state, command, path, fleet, outside } = await connected("aedes")
        fleet.options.stepMs = 250
        command("Lamp override", "on")
        await until(() => state("Lamp override") === "on")
        path.hang()
        await session.perform({ step: "override", name: "lamp", value: "off" })
        await fleet.run(25_000)
        path.heal()
        await until(() => state("Lamp override") === "unavailable")
        const from = outside.heard.length
        await until(() => state("Lamp override") !== "unavailable")
        const topics = outside.heard.slice(from).map(({ topic }) => topic)
        const before = topics.slice(
            0,
            topics.findIndex(topic => /^weensy\/\w+\/status$/.test(topic)),
        )
        expect(["/override/lamp", "/alerts/text"].map(end => before.some(topic => topic.endsWith(end)))).toEqual([
            true,
            true,
        ])
    })

    test("with the manual's automations, tells of an alert and of silence, and of no restart", async () => {
        const { session, until, fleet, state, outside, entities } = await connected("aedes")
        const automations = new Automations(outside.heard, entities)
        fleet.add({ advance: () => automations.look(fleet.nowMs) })
        fleet.options.stepMs = 500
        const powerCut = async (forMs: number) => {
            await session.perform({ step: "power", value: "off" })
            await fleet.run(forMs)
            await session.perform({ step: "power", value: "on" })
            await until(() => state("Problem") === "OFF")
            await fleet.run(20_000)
        }
        await session.perform({ step: "fault", name: "soil", value: "nan" })
        await until(() => automations.notified.length > 0)
        await session.perform({ step: "fault", name: "soil", value: "clear" })
        await until(() => state("Problem") === "OFF")
        await powerCut(2 * MINUTE_MS)
        expect(automations.notified).toEqual([expect.stringContaining("the soil sensor")])
        await powerCut(6 * MINUTE_MS)
        expect(automations.notified.slice(1)).toEqual([expect.stringContaining("check its power")])
    })

    test("shows a failed sensor as unavailable, with its alert, and no other", async () => {
        const { session, until, state, outside, entities } = await connected("aedes")
        await session.perform({ step: "fault", name: "temperature", value: "silent" })
        await until(() => state("Temperature") === "unavailable" && state("Problem") === "ON")
        await until(() => state("Alerts").includes("temperature sensor"))
        expect(Number(state("Soil"))).toBeGreaterThan(0)
        const attributes = outside.latest.get(entities().Problem.config.json_attributes_topic)!
        expect(Object.keys(JSON.parse(attributes))).toContain("temperature")
        await session.perform({ step: "fault", name: "temperature", value: "clear" })
        await until(() => Number(state("Temperature")) > 0 && state("Problem") === "OFF")
    })

    test("hears afterwards of an alert that came and went during an outage", async () => {
        const { session, until, outside, entities, path, fleet } = await connected("aedes")
        fleet.options.stepMs = 500
        path.hang()
        await session.perform({ step: "fault", name: "soil", value: "nan" })
        await until(() => session.events.some(({ kind }) => kind === "alert"))
        await session.perform({ step: "fault", name: "soil", value: "clear" })
        await until(() => session.events.some(({ kind }) => kind === "clear"))
        path.heal()
        const told = () => outside.on(entities().Alert.config.state_topic).map(event => JSON.parse(event))
        await until(() => told().length === 2)
        expect(told()).toMatchObject(["raised", "cleared"].map(type => ({ event_type: type, name: "soil" })))
    })

    test("gets discovery again when it comes online, but not once for each of a flood of births", async () => {
        const { outside, fleet, entities } = await connected("aedes")
        const count = Object.keys(entities()).length
        const rounds = () => outside.heard.filter(({ topic }) => topic.endsWith("/config")).length / count
        outside.client.publish("homeassistant/status", "offline")
        await fleet.run(8000)
        expect(rounds()).toBe(1)
        outside.client.publish("homeassistant/status", "online")
        await fleet.run(8000)
        expect(rounds()).toBe(2)
        for (let birth = 0; birth < 500; birth++) outside.client.publish("homeassistant/status", "online")
        await fleet.run(20_000)
        expect([3, 4]).toContain(rounds())
    })

    test("overrides an output within its limits, and the override outlasts a power cut", async () => {
        const { session, until, state, command, events, fleet } = await connected("aedes")
        fleet.options.stepMs = 250
        command("Pump override", " ON\n")
        await until(() => state("Pump") === "ON" && state("Pump override") === "on", 5000)
        await until(() => state("Pump") === "OFF")
        const [on, off] = events("output")
            .filter(({ name }) => name === "pump")
            .slice(-2)
        expect(off.t - on.t).toBeLessThanOrEqual(MINUTE_MS)
        await session.perform({ step: "power", value: "cycle" })
        await fleet.run(20_000)
        expect([state("Pump override"), state("Pump")]).toEqual(["on", "OFF"])
    })

    test("changes a comfort band, which the greenhouse then keeps to", async () => {
        const { session, until, state, command } = await connected("aedes")
        command("Temperature comfort low", "24.5")
        await until(() => state("Temperature comfort low") === "24.5", 5000)
        await until(() => session.parts.levels.heater === 1)
    })

    test("cannot set what makes no sense, and junk does not displace a command before it", async () => {
        const { fleet, state, command, events, outside, entities } = await connected("aedes")
        command("Fan override", "off")
        command("Lamp override", "off")
        const junk = ["", "nan", "NaN", "-inf", "1e999", "0x14", "20 or so", "null", "true", '"20"', "[".repeat(400)]
        for (const payload of [...junk, "9999", "-300", "29", "toggle", Buffer.from([0xff, 0, 0xc2])]) {
            for (const name of ["Temperature comfort low", "Lamp override"]) command(name, payload)
            await fleet.run(700)
        }
        for (const name of ["Temperature", "Heater"])
            outside.client.publish(`${entities()[name].config.state_topic}/set`, "on")
        await fleet.run(3000)
        expect([state("Temperature comfort low"), state("Lamp override"), state("Heater")]).toEqual([
            "18",
            "off",
            "OFF",
        ])
        expect([events("panic"), events("exit")]).toEqual([[], []])
    })

    test.each(["mqtt", "home-assistant", "network", "link", "mind"])(
        "is served again after a crash of %s",
        async name => {
            const { session, fleet, until, state, command } = await connected("aedes")
            await session.perform({ step: "crash", name })
            await fleet.run(12_000)
            command("Fan override", "off")
            await until(() => state("Fan override") === "off", 5000)
        },
    )

    test("gets the parts of a program that builds its own tree", async () => {
        const project = { root: packageRoot, entry: "test/net/firmware/own-tree.ts" }
        const { state, until } = await connected("aedes", compileWithNetwork(project, "own"))
        await until(() => Math.abs(Number(state("Water")) - 20) < 1)
    })

    test("gets any firmware's parts, whatever they are called", async () => {
        const project = { root: packageRoot, entry: "test/net/firmware/odd-parts.ts" }
        const { entities, state, command, until } = await connected("aedes", compileWithNetwork(project, "odd"))
        const measures = Object.values(entities())
            .filter(({ config }) => config.state_class)
            .map(({ config, state }) => [
                config.name,
                config.device_class,
                config.unit_of_measurement,
                state !== "unavailable",
            ])
        expect(measures).toEqual([
            ['Bed #1/"süd" +', "temperature", "°F", true],
            ["Tank", undefined, "%", true],
            ["Acidity", "ph", undefined, true],
            ["Room CO2", "carbon_dioxide", "ppm", true],
            ["Air", "pressure", "hPa", true],
            ["Turns", undefined, undefined, true],
            ["Grow/light", undefined, "%", true],
        ])
        expect(state("Grow/light")).toBe("40")
        command("Grow/light override", "off")
        await until(() => state("Grow/light") === "0")
    })
})

test("a networked firmware that uses no scope has none of the cluster's code", () => {
    const functions = greenhouse.debug.functions.map(({ name }) => name)
    expect(functions).toContain("readPackets")
    expect(functions.filter(name => /Envelope|^Cluster|^seal$|^ask$/.test(name))).toEqual([])
})
