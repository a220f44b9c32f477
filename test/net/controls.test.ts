// What a person sets and presses in Home Assistant: thermostats, bounds, settings and buttons.
import { beforeAll, describe, expect, test } from "vitest"
import { compileWithNetwork } from "../../sim/net/network-build"
import { packageRoot } from "../../tools/compile/compile"
import type { Program } from "../../tools/compile/program"
import { loadProject } from "../../tools/project/project"
import { connectDevice } from "./support/device"
import { numberInFahrenheit, render } from "./support/templates"
import { onEachBroker } from "./support/network"

const MINUTE_MS = 60_000
const THERMOSTAT = "Temperature thermostat"
let greenhouse: Program
let bath: Program
let machines: Program
beforeAll(() => {
    greenhouse = compileWithNetwork(loadProject(packageRoot), "Shed °1")
    bath = compileWithNetwork({ root: packageRoot, entry: "test/net/firmware/bath.ts" }, "bath")
    machines = compileWithNetwork({ root: packageRoot, entry: "test/net/firmware/machines.ts" }, "machines")
})

onEachBroker(kind => {
    test("a thermostat heats, and is off when told, through a power cut too", async () => {
        const { session, until, fleet, state, read, write } = await connectDevice(kind, greenhouse)
        const shown = () =>
            ["temperature_low_state", "temperature_high_state", "action"].map(key => read(THERMOSTAT, key))
        expect([state(THERMOSTAT), ...shown()]).toEqual(["auto", "18", "28", "idle"])
        fleet.options.stepMs = 500
        await session.perform({ step: "set", name: "temperature", value: 16 })
        await until(() => read(THERMOSTAT, "action") === "heating" && state("Decision").startsWith("heater on"))
        await until(() => Math.round(Number(read(THERMOSTAT, "current_temperature"))) === 16)

        write(THERMOSTAT, "mode", "off")
        await until(() => read(THERMOSTAT, "action") === "off", 3 * MINUTE_MS)
        await session.perform({ step: "power", value: "cycle" })
        await fleet.run(3 * MINUTE_MS)
        expect([state(THERMOSTAT), session.parts.levels.heater]).toEqual(["off", 0])
        write(THERMOSTAT, "mode", "auto")
        await until(() => session.parts.levels.heater === 1)
    })

    test("the restart button restarts once, though the broker keeps the press", async () => {
        const { until, fleet, state, command, events } = await connectDevice(kind, bath)
        fleet.options.stepMs = 250
        await until(() => Number(state("Uptime")) >= 60)
        expect([state("Boot reason"), state("Restarts")]).toEqual(["power", "0"])
        command("Restart", "PRESS", true)
        await until(() => state("Restarts") === "1")
        expect([state("Boot reason"), Number(state("Uptime")) < 30]).toEqual(["requested", true])
        await fleet.run(40_000)
        expect([events("boot").length, events("panic")]).toEqual([2, []])
    })
})

describe("a thermostat", () => {
    test("boosts for half an hour and no more, though the broker keeps the command", async () => {
        const { session, until, fleet, read, write, events, path } = await connectDevice("aedes", greenhouse)
        write(THERMOSTAT, "preset_mode", "boost", true)
        await until(() => read(THERMOSTAT, "preset_mode_state") === "boost" && read(THERMOSTAT, "action") === "heating")
        fleet.options.stepMs = 1000
        await fleet.run(MINUTE_MS)
        path.heal("lost")
        // A reading that does not follow the heater would be taken for a fault.
        for (let minute = 1; minute < 34; minute++) {
            await session.perform({ step: "set", name: "temperature", value: 22 + Math.min(minute, 30) / 6 })
            await fleet.run(MINUTE_MS)
        }
        const [on, off, ...more] = events("output").filter(({ name, t }) => name === "heater" && t > 5000)
        expect([Math.round((off.t - on.t) / MINUTE_MS), more]).toEqual([30, []])
        expect(read(THERMOSTAT, "preset_mode_state")).toBe("none")
    })

    test("ends a boost when it is switched off, and gives none over a person's off", async () => {
        const { until, state, write, command } = await connectDevice("aedes", greenhouse)
        write(THERMOSTAT, "preset_mode", "boost")
        await until(() => state("Heater override") === "on", 5000)
        write(THERMOSTAT, "mode", "off")
        await until(() => state("Heater override") === "auto" && state(THERMOSTAT) === "off", 5000)

        write(THERMOSTAT, "mode", "auto")
        command("Heater override", "off")
        write(THERMOSTAT, "preset_mode", "boost")
        await until(() => state("Last refusal").includes("no boost"), 5000)
        await until(() => state("Heater held back by") === "a person's override has it off", 8000)
        expect(state("Heater override")).toBe("off")
    })

    test("takes a band that lies wholly above the old one, though its low side comes first", async () => {
        const { fleet, state, write } = await connectDevice("aedes", greenhouse)
        write(THERMOSTAT, "temperature_low", "29.0")
        await fleet.run(200)
        write(THERMOSTAT, "temperature_high", "33.0")
        await fleet.run(4000)
        expect(["Temperature comfort low", "Temperature comfort high", "Last refusal"].map(state)).toEqual([
            "29",
            "33",
            "none",
        ])
    })

    test("has one handle for a target or a band's only side, and shows no temperature while it has none", async () => {
        const { session, until, entities, state, read, write } = await connectDevice("aedes", bath)
        expect(entities()["Bath thermostat"].config).toMatchObject({
            min_temp: 10.4,
            max_temp: 64.6,
            temperature_unit: "C",
        })
        expect(entities()["Lid thermostat"].config).toMatchObject({ temperature_unit: "F", max_temp: 160 })
        write("Bath thermostat", "temperature", "57.5")
        write("Lid thermostat", "temperature", "90")
        await until(() => state("Bath target") === "57.5" && read("Bath thermostat", "temperature_state") === "57.5")
        await until(() => read("Lid thermostat", "action") === "cooling")
        await session.perform({ step: "fault", name: "water", value: "nan" })
        await until(() => read("Bath thermostat", "current_temperature") === "None")
        await until(() => state("Heater held back by") === "water has no reading")
        expect(state("Bath thermostat")).toBe("auto")
    })

    test("takes both sides of a band, or neither", async () => {
        const { fleet, state, write } = await connectDevice("aedes", greenhouse)
        write(THERMOSTAT, "temperature_low", "22.0")
        await fleet.run(200)
        write(THERMOSTAT, "temperature_high", "24.0")
        await fleet.run(4000)
        expect(["Temperature comfort low", "Temperature comfort high"].map(state)).toEqual(["18", "28"])
        expect(state("Last refusal")).toMatch(/^temperature: /)
    })

    test("sends a bound's new limits before the state that needs them", async () => {
        const { fleet, entities, write, outside } = await connectDevice("aedes", greenhouse)
        const { state_topic, unique_id, max } = entities()["Temperature comfort low"].config
        expect(max).toBeLessThan(29)
        write(THERMOSTAT, "temperature_low", "29.0")
        write(THERMOSTAT, "temperature_high", "33.0")
        await fleet.run(4000)
        const stateAt = outside.heard.findIndex(({ topic, payload }) => topic === state_topic && payload === "29")
        const limits = outside.heard.slice(0, stateAt).findLast(({ payload }) => payload.includes(unique_id))!
        expect([stateAt > 0, JSON.parse(limits.payload).max >= 29]).toEqual([true, true])
    })

    test("has the mode that its outputs allow, and its topics keep their words", async () => {
        const all = [await connectDevice("aedes", greenhouse), await connectDevice("aedes", bath)]
        const entities = { ...all[0].entities(), ...all[1].entities() }
        for (const [name, mode] of Object.entries({ Temperature: "heat_cool", Bath: "heat", Lid: "cool" })) {
            const { config, state } = entities[`${name} thermostat`]
            expect([state, config.modes]).toEqual(["auto", ["off", mode]])
            expect(["off", state].map(word => render(config.mode_state_template, word))).toEqual(config.modes)
            expect(["off", mode].map(word => render(config.mode_command_template, word))).toEqual(["off", "auto"])
        }
    })

    test("shows no boost for an override with no end, and lifts that only when it is switched off", async () => {
        const { fleet, until, state, read, write, command } = await connectDevice("aedes", greenhouse)
        command("Heater override", "on")
        await until(() => state("Heater override") === "on", 5000)
        write(THERMOSTAT, "preset_mode", "none")
        await fleet.run(3000)
        expect([state("Heater override"), read(THERMOSTAT, "preset_mode_state")]).toEqual(["on", "none"])
        write(THERMOSTAT, "mode", "off")
        await until(() => state("Heater override") === "auto", 5000)
    })

    test("shows a Home Assistant in °F what was typed into it", async () => {
        const { until, entities, state, command } = await connectDevice("aedes", bath)
        for (const typed of [131, 132, 132.8, 133.7, 134.1, 135.25]) {
            const celsius = (typed - 32) / 1.8
            command("Bath target", String(celsius))
            await until(() => Math.abs(Number(state("Bath target")) - celsius) < 0.02, 5000)
            const native = render(entities()["Bath target"].config.value_template, state("Bath target"))
            expect(numberInFahrenheit(native)).toBe(typed)
        }
    })

    test("takes a change to a bound that follows a schedule", async () => {
        const { until, fleet, state, read, write } = await connectDevice("aedes", bath)
        await until(() => read("Room thermostat", "temperature_state") === "19")
        write("Room thermostat", "temperature", "21")
        await fleet.run(MINUTE_MS / 2)
        expect([state("Room comfort low"), state("Last refusal")]).toEqual(["21", "none"])
    })
})

test("a bound takes exactly the limits that it advertises, which move with the other bound", async () => {
    const { until, fleet, entities, state, command } = await connectDevice("aedes", greenhouse)
    const names = Object.keys(entities()).filter(name => entities()[name].component === "number")
    expect(names).toHaveLength(6)
    for (const name of names) {
        const before = state(name)
        const { min, max, step } = entities()[name].config
        for (const inside of [min, max]) {
            command(name, String(inside))
            await until(() => Number(state(name)) === inside, 8000)
            // Two refusals in a row may have one reason.
            command(name, "nonsense")
            await until(() => state("Last refusal").includes("must be a number"), 8000)
            command(name, (inside + (inside === min ? -1.1 : 1.1) * step).toFixed(3))
            await until(() => !state("Last refusal").includes("must be a number"), 8000)
            expect(Number(state(name))).toBe(inside)
        }
        command(name, before)
        await until(() => state(name) === before, 8000)
        // For the other side's limits to follow.
        await fleet.run(4000)
    }
    const highest = () => entities()["Temperature comfort low"].config.max
    await until(() => highest() === 25.6, 8000)
    command("Temperature comfort high", "24")
    await until(() => highest() === 21.6, 8000)
})

test("a bound that follows a setting reaches the ends of its range", async () => {
    const { until, entities, state, command } = await connectDevice("aedes", bath)
    expect(entities()["Lid comfort high"].config).toMatchObject({ min: 80, max: 160 })
    expect(entities()["Lid thermostat"].config).toMatchObject({ min_temp: 80, max_temp: 160 })
    command("Lid comfort high", "160")
    await until(() => state("Lid comfort high") === "160" && state("Hottest") === "160", 5000)
})

test("settings are a number, a select and a switch, and a refusal is told", async () => {
    const { until, entities, state, command } = await connectDevice("aedes", bath)
    expect([entities().Portions, entities().Dish, entities().Beep]).toMatchObject([
        { component: "number", state: "2", config: { min: 1, max: 6, step: 0.5, unit_of_measurement: "kg" } },
        { component: "select", state: "Steak", config: { options: ["Steak", "Crème brûlée"] } },
        { component: "switch", state: "ON" },
    ])
    command("Portions", "3.5")
    command("Dish", "Crème brûlée")
    command("Beep", "OFF")
    await until(() => ["Portions", "Dish", "Beep"].map(state).join() === "3.5,Crème brûlée,OFF", 5000)
    command("Portions", "7")
    await until(() => state("Last refusal") === "portions: must be a number from 1 to 6, not 7", 5000)
    expect(state("Portions")).toBe("3.5")
})

test("a firmware's button is pressed once for each press, short or long", async () => {
    const { until, fleet, state, command } = await connectDevice("aedes", bath)
    for (const payload of ["PRESS", "junk", "PRESS"]) {
        command("More", payload)
        await fleet.run(3000)
    }
    command("More long press", "PRESS")
    await until(() => state("Alerts") === "held down", 5000)
    expect(state("Portions")).toBe("3")
})

test("an output with watts counts its energy, and one without has no meter", async () => {
    const { until, fleet, entities, state, command, events } = await connectDevice("aedes", bath)
    command("Heater override", "on")
    await fleet.run(36_000)
    command("Heater override", "off")
    await until(() => state("Heater") === "OFF")
    await fleet.run(6000)
    const changes = events("output").filter(({ name }) => name === "heater")
    const onMs = changes.slice(1).reduce((sum, { t }, index) => sum + changes[index].value * (t - changes[index].t), 0)
    expect(onMs).toBeGreaterThan(30_000)
    expect(Number(state("Heater energy"))).toBeCloseTo(onMs / 3_600_000, 3)
    expect(entities()["Fan energy"]).toBeUndefined()
})

test("a cover is a cover: it opens, stops, goes to a position, and is handed back", async () => {
    const { until, fleet, entities, state, command, read, outside } = await connectDevice("aedes", machines)
    const { component, config } = entities().Vent
    await until(() => state("Vent") === "closed")
    command("Vent", config.payload_open)
    await until(() => state("Vent") === "opening", 5000)
    await fleet.run(5000)
    command("Vent", config.payload_stop)
    await until(() => state("Vent") === "stopped", 3000)
    for (const payload of ["75", "101", "-1", "nan", "half"]) outside.client.publish(config.set_position_topic, payload)
    await fleet.run(25_000)
    expect([component, state("Vent"), Math.round(Number(read("Vent", "position")) / 5)]).toEqual([
        "cover",
        "stopped",
        15,
    ])
    command("Vent control", "auto")
    await until(() => state("Vent") === "closed" && read("Vent", "position") === "0")
})

test("a countdown is started, and shows its time left", async () => {
    const { until, entities, state, command } = await connectDevice("aedes", machines)
    expect([state("Feeding"), entities()["Feeding time left"].config.device_class]).toEqual(["OFF", "duration"])
    command("Feeding", "ON")
    await until(() => state("Feeding") === "ON" && state("Feeding time left") === "0.3")
    await until(() => state("Feeding") === "OFF" && state("Feeding time left") === "0")
})

test("a programme is started, paused and skipped, and shows its step and its time left", async () => {
    const { until, state, command } = await connectDevice("aedes", machines)
    const shown = () => ["Mash", "Mash step", "Mash time left"].map(state).join()
    expect(shown()).toBe("stop,0,0")
    for (const [word, then] of Object.entries({ run: "run,1,90", skip: "run,2,30", pause: "pause,2,30" })) {
        command("Mash", word)
        await until(() => shown() === then, 10_000)
    }
})
