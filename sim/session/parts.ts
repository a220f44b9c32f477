// All that is outside the board: the sensors, the outputs, and the world between them.
import { InputError, suggest } from "../../support/input-error"
import type { World } from "../worlds/world"
import type { OutputFault } from "./action"
import type { Firmware, OutputPart, Part, SensorPart } from "./firmware-view"
import { isContact, type Signal, SimulatedSensor } from "./sensors"
import { Exchanges } from "./wiring"

export interface PartsOptions {
    seed: number
    /** What sensors read, by name. One left out reads the world, or else its typical value. */
    sensors?: Record<string, number | Signal>
    world?: World
}

/** Sensors that are read within this time see one state of the world. */
const WORLD_STEP_MS = 1000
/** A contact may stop a motor, and so sees it more finely. */
const CONTACT_STEP_MS = 100

export class SimulatedParts {
    readonly sensors = new Map<string, SimulatedSensor>()
    readonly outputs = new Map<string, OutputPart>()
    /** By output, what the board tells the part. */
    readonly levels: Record<string, number> = Object.create(null)
    readonly outputFaults = new Map<string, OutputFault>()
    readonly crossedOutputs = new Exchanges()
    readonly swappedSensors = new Exchanges()
    /** The true values of derived sensors, as the firmware's own formulas last gave them. */
    readonly computed = new Map<string, number | undefined>()

    /** By output, what the part really does. */
    private readonly effects: Record<string, number> = Object.create(null)
    private isPowered = true
    private worldMs = 0
    private worldValues: Record<string, number> | undefined

    constructor(
        private readonly options: PartsOptions,
        private readonly firmware: Pick<Firmware, "guards" | "derived">,
    ) {}

    add(part: Part): void {
        const { name } = part
        if (part.kind !== "sensor") {
            this.outputs.set(name, part)
            this.levels[name] ??= 0
            this.effects[name] ??= 0
        } else if (!this.sensors.has(name)) {
            const surroundings: Signal = timeMs => this.valueFor(name, this.world(timeMs)?.surroundings?.())
            this.sensors.set(name, new SimulatedSensor(part, this.signalOf(part), this.options.seed, surroundings))
        }
    }

    sensor(name: string): SimulatedSensor {
        const sensor = this.sensors.get(name)
        if (!sensor) throw new InputError(`no sensor "${name}"; ${suggest(name, [...this.sensors.keys()])}`)
        return sensor
    }

    /** What the board gets when it reads the sensor. Undefined is no answer. */
    read(name: string, timeMs: number): number | undefined {
        return this.sensors.get(this.swappedSensors.endOf(name))?.read(timeMs)
    }

    /** The sensor itself, or the probes that agree as it. */
    probesOf(name: string): SimulatedSensor[] {
        const derived = this.firmware.derived.get(name)
        return derived?.isAgreeing ? derived.sources.flatMap(source => this.probesOf(source)) : [this.sensor(name)]
    }

    level(name: string): number {
        if (name in this.levels) return this.levels[name]
        throw new InputError(`no output "${name}"; ${suggest(name, [...this.outputs.keys()])}`)
    }

    /** Whether that changed anything. */
    drive(name: string, level: number, timeMs: number): boolean {
        if ((this.levels[name] ?? 0) === level) return false
        this.levels[name] = level
        this.applyOutputs(timeMs)
        return true
    }

    failOutput(name: string, fault: OutputFault, timeMs: number): void {
        if (fault === "clear") this.outputFaults.delete(name)
        else this.outputFaults.set(name, fault)
        if (fault === "clear") this.crossedOutputs.undo(name)
        this.applyOutputs(timeMs)
    }

    crossOutputs(name: string, other: string, timeMs: number): void {
        this.crossedOutputs.exchange(name, other)
        this.applyOutputs(timeMs)
    }

    /** In a power cut even a welded relay has nothing to pass on. */
    setPower(isOn: boolean, timeMs: number): void {
        this.isPowered = isOn
        this.applyOutputs(timeMs)
    }

    /** Whether no output can move the sensor, as it is pinned, replayed, or not in the world. */
    isOpenLoop(name: string): boolean {
        const derived = this.firmware.derived.get(name)
        if (derived) return derived.sources.every(source => this.isOpenLoop(source))
        if (this.sensor(name).isSet() || this.valueFor(name, this.options.sensors) !== undefined) return true
        return this.valueFor(name, this.readWorld(this.worldMs)) === undefined
    }

    /** Of the world's moving parts. */
    positions(timeMs: number): Record<string, number> {
        this.readWorld(timeMs)
        return this.options.world?.positions?.() ?? {}
    }

    /** The world, if there is one, brought up to this time with the outputs that held until now. */
    world(timeMs: number): World | undefined {
        const { world } = this.options
        if (world && timeMs > this.worldMs) {
            world.step((timeMs - this.worldMs) / 1000, this.effects)
            this.worldMs = timeMs
            this.worldValues = undefined
        }
        return world
    }

    private applyOutputs(timeMs: number): void {
        this.world(timeMs)
        for (const name in this.levels) {
            this.effects[this.crossedOutputs.endOf(name)] = this.isFed(name) ? this.passedBy(name) : 0
        }
    }

    private passedBy(name: string): number {
        const fault = this.outputFaults.get(name)
        if (fault === "inverted") return 1 - this.levels[name]
        return fault === "dead" ? 0 : fault === "stuck-on" ? 1 : this.levels[name]
    }

    /** Whether power gets through every guard in series before the output. */
    private isFed(name: string, after: string[] = []): boolean {
        const guards = [...this.firmware.guards].filter(([guard, all]) => all.includes(name) && !after.includes(guard))
        return (
            this.isPowered && guards.every(([guard]) => this.passedBy(guard) > 0 && this.isFed(guard, [...after, name]))
        )
    }

    private signalOf(part: SensorPart): Signal {
        const { name } = part
        const derived = this.firmware.derived.get(name)
        if (derived?.isAgreeing) {
            return timeMs => {
                const values = derived.sources.flatMap(source => this.sensor(source).trueValue(timeMs) ?? [])
                return values.length > 0 ? values.reduce((sum, value) => sum + value) / values.length : undefined
            }
        }
        if (derived) return () => this.computed.get(name)
        const given = this.valueFor(name, this.options.sensors)
        if (typeof given === "function") return given
        // The middle of its range is no value for a contact.
        const typical = isContact(part) && part.typical === 0.5 ? 0 : part.typical
        const stepMs = isContact(part) ? CONTACT_STEP_MS : WORLD_STEP_MS
        return timeMs => given ?? this.valueFor(name, this.readWorld(timeMs, stepMs)) ?? typical
    }

    /** Probes that agree share what is given under the name of their one reading. */
    private valueFor<Value>(name: string, values: Record<string, Value> | undefined): Value | undefined {
        if (!values) return undefined
        if (Object.hasOwn(values, name)) return values[name]
        for (const [whole, { isAgreeing, sources }] of this.firmware.derived) {
            if (isAgreeing && sources.includes(name)) return this.valueFor(whole, values)
        }
    }

    private readWorld(timeMs: number, stepMs = WORLD_STEP_MS): Record<string, number> | undefined {
        if (timeMs - this.worldMs >= stepMs) this.world(timeMs)
        return (this.worldValues ??= this.options.world?.read())
    }
}
