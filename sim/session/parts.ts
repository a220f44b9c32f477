// All that is outside the board: the sensors, the outputs, and the world between them.
import type { OutputPart, Part } from "./firmware-view"
import { InputError, suggest } from "../../support/input-error"
import { type Signal, SimulatedSensor } from "./sensors"
import type { World as FullWorld } from "../worlds/world"

/** A user's world need have no parts to break, and no summary. */
export type World = Pick<FullWorld, "step" | "read"> & Partial<FullWorld>

export interface PartsOptions {
    seed: number
    /** What sensors read, by name. One left out reads the world, or else its typical value. */
    sensors?: Record<string, number | Signal>
    world?: World
}

/** Sensors that are read within this time see one state of the world. */
const WORLD_STEP_MS = 1000

export class SimulatedParts {
    readonly sensors = new Map<string, SimulatedSensor>()
    readonly outputs = new Map<string, OutputPart>()
    /** By output, as the part itself gets it. */
    readonly levels: Record<string, number> = Object.create(null)

    private worldMs = 0
    private worldValues: Record<string, number> | undefined

    constructor(private readonly options: PartsOptions) {}

    add(part: Part): void {
        const { name } = part
        if (part.kind !== "sensor") {
            this.outputs.set(name, part)
            this.levels[name] ??= 0
        } else if (!this.sensors.has(name)) {
            const { sensors = {}, seed } = this.options
            const given = Object.hasOwn(sensors, name) ? sensors[name] : undefined
            const signal: Signal =
                typeof given === "function" ? given : timeMs => given ?? this.readWorld(timeMs)?.[name] ?? part.typical
            this.sensors.set(name, new SimulatedSensor(part, signal, seed))
        }
    }

    sensor(name: string): SimulatedSensor {
        const sensor = this.sensors.get(name)
        if (!sensor) throw new InputError(`no sensor "${name}"; ${suggest(name, [...this.sensors.keys()])}`)
        return sensor
    }

    level(name: string): number {
        if (name in this.levels) return this.levels[name]
        throw new InputError(`no output "${name}"; ${suggest(name, [...this.outputs.keys()])}`)
    }

    /** Whether that changed anything. */
    drive(name: string, level: number, timeMs: number): boolean {
        if ((this.levels[name] ?? 0) === level) return false
        this.world(timeMs)
        this.levels[name] = level
        return true
    }

    /** The world, if there is one, brought up to this time with the outputs that held until now. */
    world(timeMs: number): World | undefined {
        const { world } = this.options
        if (world && timeMs > this.worldMs) {
            world.step((timeMs - this.worldMs) / 1000, this.levels)
            this.worldMs = timeMs
            this.worldValues = undefined
        }
        return world
    }

    private readWorld(timeMs: number): Record<string, number> | undefined {
        if (timeMs - this.worldMs >= WORLD_STEP_MS) this.world(timeMs)
        return (this.worldValues ??= this.options.world?.read())
    }
}
