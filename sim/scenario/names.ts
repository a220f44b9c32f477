// Refuses a scenario that names what the firmware or the world does not have.
import { type Action, isOutputFault, isPairFault, OUTPUT_FAULTS } from "../session/action"
import type { Firmware } from "../session/firmware-view"
import { isContact } from "../session/sensors"
import { suggest } from "../../support/input-error"
import type { World } from "../worlds/world"
import { EXPECTATION_KEYS } from "./expectations"
import type { Scenario, TimedAction, TimedExpectation } from "./scenario"
import type { Rules } from "./schema"
import type { Path, Source } from "./source"

type Kind = "sensor" | "output" | "child" | "need" | "setting" | "button"

class Names {
    private readonly known: Record<Kind, string[]>

    constructor(
        private readonly source: Source,
        private readonly firmware: Firmware,
        private readonly isWholeFirmware: boolean,
    ) {
        const names = (parts: { name: string }[]): string[] => parts.map(({ name }) => name)
        this.known = {
            sensor: names(firmware.sensors),
            output: names(firmware.outputs),
            child: firmware.children,
            need: names(firmware.needs),
            setting: names(firmware.settings),
            button: firmware.buttons,
        }
    }

    check(kind: Kind, name: string, path: Path): void {
        const isPart = kind === "sensor" || kind === "output"
        if (this.is(kind, name)) return isPart ? this.checkSimulated(name, path) : undefined
        if (kind === "child" && !this.isWholeFirmware) return
        const other = isPart && (["sensor", "output"] as const).find(k => this.is(k, name))
        const advice = other ? `it is ${other === "sensor" ? "a sensor" : "an output"}` : this.advice(name, kind)
        throw this.source.error(path, `no ${kind} "${name}"; ${advice}`)
    }

    checkKeys(kind: Kind, values: object | undefined, path: Path): void {
        for (const name of Object.keys(values ?? {})) this.check(kind, name, [...path, name])
    }

    /** A sensor that is given a value or a fault. */
    checkProbe(name: string, path: Path): void {
        this.check("sensor", name, path)
        const derived = this.firmware.derived.get(name)
        if (!derived || derived.isAgreeing) return
        if (derived.sources.length === 0) throw this.source.error(path, `"${name}" is the firmware's own figure`)
        throw this.source.error(path, `"${name}" is derived; change ${derived.sources.join(" or ")} instead`)
    }

    action({ action, path }: TimedAction, world?: World): void {
        if (action.step === "set") this.checkProbe(action.name, path)
        if (action.step === "fault") this.fault(action, path)
        if ((action.step === "override" || action.step === "release") && !this.firmware.covers.has(action.name))
            this.check("output", action.name, path)
        if (action.step === "band" || action.step === "target" || action.step === "mode")
            this.check("need", action.name, path)
        if (action.step === "setting") this.check("setting", action.name, path)
        if (action.step === "press") this.check("button", action.name, path)
        if (action.step === "clock" && !this.is("child", "clock"))
            throw this.source.error(path, "the firmware has no clock")
        if (action.step === "crash") this.check("child", action.name, path)
        if (action.step === "break" || action.step === "repair") {
            if (!world) throw this.source.error(path, `"${action.step}" needs a "world"; without one, use "fault"`)
            const breakable = world.breakable ?? []
            if (breakable.includes(action.name)) return
            throw this.source.error(path, `the world has no part "${action.name}"; ${suggest(action.name, breakable)}`)
        }
    }

    expectation({ expect, path }: TimedExpectation): void {
        for (const [name, value] of Object.entries(expect)) {
            const here = [...path, name]
            this.checkSimulated(name, here)
            if (this.is("output", name) || this.firmware.covers.has(name)) {
                if (typeof value !== "number" || (value >= 0 && value <= 1)) continue
                throw this.source.error(here, `"${name}" must be on, off or a level from 0 to 1, not ${value}`)
            } else if (this.is("sensor", name)) {
                const part = this.firmware.sensors.find(each => each.name === name)!
                if (typeof value === "object" || (isContact(part) && ["on", "off"].includes(String(value)))) continue
                // The firmware's own figures, such as a programme's step, are exact too.
                if (this.firmware.derived.get(name)?.sources.length === 0) continue
                throw this.source.error(here, `"${name}" is a sensor; give it bounds, such as { min: 18, max: 28 }`)
            } else if (!EXPECTATION_KEYS.includes(name)) {
                const advice = this.advice(name, "output", [...this.known.sensor, ...EXPECTATION_KEYS])
                throw this.source.error(here, `no output "${name}"; ${advice}`)
            }
        }
        this.checkKeys("sensor", expect.reading, [...path, "reading"])
        this.checkKeys("setting", expect.settings, [...path, "settings"])
        this.checkKeys("need", expect.targets, [...path, "targets"])
        this.checkKeys("child", expect.restarts, [...path, "restarts"])
        expect.running?.forEach((name, index) => this.check("child", name, [...path, "running", index]))
    }

    rules(rules: Rules): void {
        for (const name of rules.neverTogether?.flat() ?? []) this.check("output", name, ["always", "neverTogether"])
        for (const name of Object.entries(rules.onlyWith ?? {}).flat())
            this.check("output", name, ["always", "onlyWith"])
        for (const key of ["minOn", "minOff", "maxRun", "dailyBudget", "offAfterFault", "offAfterStuck"] as const) {
            this.checkKeys("output", rules[key], ["always", key])
            for (const [name, limit] of Object.entries(rules[key] ?? {})) {
                if (typeof limit === "object") this.checkKeys("sensor", limit, ["always", key, name])
            }
        }
        this.checkKeys("sensor", rules.between, ["always", "between"])
    }

    private fault({ name, value: fault, other = "" }: Action & { step: "fault" }, path: Path): void {
        if (isPairFault(fault)) return this.pair(fault === "crossed" ? "output" : "sensor", name, other, path)
        if (isOutputFault(fault)) return this.check("output", name, path)
        if (!this.is("output", name)) return this.checkProbe(name, path)
        if (fault === "clear") return this.check("output", name, path)
        throw this.source.error(
            path,
            `no sensor "${name}"; it is an output, whose faults are ${OUTPUT_FAULTS.join(", ")}`,
        )
    }

    private pair(kind: "output" | "sensor", name: string, other: string, path: Path): void {
        if (name === other) throw this.source.error(path, `"${name}" cannot be exchanged with itself`)
        for (const each of [name, other]) {
            this.check(kind, each, path)
            const sources = this.firmware.derived.get(each)?.sources
            if (sources) throw this.source.error(path, `"${each}" is derived, and has no plug`)
        }
    }

    /** A part that has a driver already never reaches the simulator, which would see and change nothing. */
    private checkSimulated(name: string, path: Path): void {
        const { sensors, outputs } = this.firmware
        const isWired = [...sensors, ...outputs].some(part => part.name === name && part.index < 0)
        if (!isWired || this.firmware.derived.has(name) || !this.isWholeFirmware) return
        throw this.source.error(
            path,
            `"${name}" is not simulated, as the firmware wires it; move wire() to a board's file`,
        )
    }

    private is(kind: Kind, name: string): boolean {
        return this.known[kind].includes(name)
    }

    private advice(name: string, kind: Kind, others: string[] = []): string {
        const { failure, refusal } = this.firmware
        if (failure && this.known[kind].length === 0) return `the firmware reported none, as ${failure}`
        if (refusal !== undefined) return `the firmware does not start: ${refusal}`
        const nearest = suggest(name, [...this.known[kind], ...others])
        return nearest.startsWith("did you mean") ? nearest : suggest(name, this.known[kind])
    }
}

/** A board's wiring may add children, such as a screen, that the VM's build does not have. */
export function checkNames(scenario: Scenario, firmware: Firmware, world?: World, isWholeFirmware = true): void {
    const names = new Names(scenario.source, firmware, isWholeFirmware)
    for (const name of Object.keys(scenario.sensors)) names.checkProbe(name, ["sensors", name])
    for (const entry of scenario.timeline) {
        if ("action" in entry) names.action(entry, world)
        else names.expectation(entry)
    }
    if (scenario.always) new Names(scenario.always.source, firmware, isWholeFirmware).rules(scenario.always.rules)
}

/** `placeOf` says where a key of the world is written. */
export function checkWorldNames(
    world: { outputs?: object; sensors?: Record<string, { follows?: string }> },
    firmware: Firmware,
    placeOf: (path: Path) => [Source, Path],
): void {
    const names = (source: Source): Names => new Names(source, firmware, false)
    for (const name of Object.keys(world.outputs ?? {})) {
        const [source, path] = placeOf(["outputs", name])
        names(source).check("output", name, path)
    }
    for (const [name, { follows }] of Object.entries(world.sensors ?? {})) {
        const [source, path] = placeOf(["sensors", name])
        names(source).checkProbe(name, path)
        if (follows !== undefined) names(source).check("output", follows, path)
    }
}
