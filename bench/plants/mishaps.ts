// Plants from seeds, each run once healthy and once with a fault, to see what the watch makes of them. The firmware is
// told nothing of its plant but what a person would choose for one of that speed.
import { Session } from "../../sim/session/session"
import { vmRig } from "../../sim/targets/vm/vm-target"
import type { SimEvent } from "../../sim/session/events"
import type { World } from "../../sim/worlds/world"
import { seededRandom } from "../../support/random"
import type { Program } from "../../tools/compile/program"
import { compileSource } from "../support/firmware"

const SETUPS = {
    heater: { goal: 40, room: 20 },
    cooler: { goal: 6, room: 22 },
    both: { goal: 20, room: 20 },
}
const SPEEDS = {
    quick: { lagSeconds: [20, 150], periodMs: 5000, minimumMs: 5000, withinMs: undefined },
    middling: { lagSeconds: [60, 900], periodMs: 15_000, minimumMs: 60_000, withinMs: undefined },
    slow: { lagSeconds: [300, 2400], periodMs: 30_000, minimumMs: 180_000, withinMs: 1_800_000 },
}
export const FAULTS = ["dead", "stuck on", "probe out", "miswired", "probes swapped"] as const
/** The critical values lie this far from the goal. */
const CRITICAL_K = 10
/** As in the audit, an alert this much later than a critical value is still in time. */
const GRACE_MS = 900_000
const DAY_SECONDS = 86_400

export interface Device {
    setup: keyof typeof SETUPS
    speed: keyof typeof SPEEDS
    aim: "band" | "target"
}

export interface Case extends Device {
    seed: number
    lagSeconds: number
    /** At full power, with the first load. */
    kelvinPerSecond: number
    /** The strength of the second output, where there are two. */
    second: number
    lossSeconds: number
    room: number
    swing: number
    start: number
    /** 0 for a noisy probe. */
    step: number
    loadFactor: number
    loadAtSeconds: number
    seconds: number
    fault: (typeof FAULTS)[number]
    faultAtSeconds: number
}

export interface Verdict {
    alerts: { t: number; name: string; text: string }[]
    /** When the true value first left the range between the critical values. */
    criticalAtMs?: number
    isSilent: boolean
    /** Whether an alert was about an output, and not only about the reading. */
    isNamed: boolean
}

export function generatedCase(seed: number, device?: Device): Case {
    const random = seededRandom(Math.floor(seededRandom(seed)() * 2 ** 32))
    const between = (low: number, high: number): number => low * (high / low) ** random()
    const oneOf = <T>(choices: readonly T[]): T => choices[Math.floor(random() * choices.length)]
    const { setup, speed, aim } = device ?? {
        setup: oneOf(["heater", "cooler", "both"] as const),
        speed: oneOf(["quick", "middling", "slow"] as const),
        aim: oneOf(["band", "target"] as const),
    }
    const { goal } = SETUPS[setup]
    const room = SETUPS[setup].room + (setup === "both" ? oneOf([-1, 1]) * between(4, 8) : 0)
    const lagSeconds = between(SPEEDS[speed].lagSeconds[0], SPEEDS[speed].lagSeconds[1])
    // A thermostat would coast on by this much.
    const coastK = between(0.6, 3)
    const kelvinPerSecond = coastK / lagSeconds
    const loadFactor = oneOf([1, 1, 5, 0.2])
    // Of two loads the larger is the slower, so the smaller keeps to the range above.
    const firstRate = kelvinPerSecond * Math.min(1, loadFactor)
    const seconds = Math.max(120 * lagSeconds, 3 * 3600)
    return {
        seed,
        setup,
        speed,
        aim,
        lagSeconds,
        room,
        loadFactor,
        seconds,
        kelvinPerSecond: firstRate,
        second: between(0.5, 2),
        lossSeconds: Math.abs(goal - room) / (between(0.1, 0.5) * firstRate),
        swing: 2 * random(),
        start: random() < 0.5 ? goal + 4 * (random() - 0.5) : goal + Math.sign(room - goal) * between(3, 8),
        step: oneOf([0, 0, 0.0625, 0.25]),
        loadAtSeconds: seconds * (0.3 + 0.3 * random()),
        fault: oneOf(FAULTS),
        faultAtSeconds: random() < 0.4 ? 0 : seconds * 0.6 * random(),
    }
}

function sourceOf({ setup, speed, aim }: Device): string {
    const { goal } = SETUPS[setup]
    const { periodMs, minimumMs, withinMs } = SPEEDS[speed]
    const names = setup === "both" ? ["heater", "cooler"] : [setup]
    const wish = aim === "target" ? `target: ${goal}, tolerance: 0.5` : `low: ${goal - 2}, high: ${goal + 2}`
    const outputs = names.map(
        name =>
            `const ${name} = actuator("${name}", { minOnMs: ${minimumMs}, minOffMs: ${minimumMs}, requires: [load] })`,
    )
    const actions = names.map(
        name =>
            `action("${name}", { output: ${name}, effects: [${name === "heater" ? "raises" : "lowers"}(warmth)], withinMs: ${withinMs} })`,
    )
    return `
        import "weensy/src/testing/probe"
        import { action, actuator, lowers, mind, need, raises, sensor, startFirmware } from "weensy"
        const load = sensor("load", { unit: "°C", range: [-60, 200], periodMs: ${periodMs} })
        const room = sensor("room", { unit: "°C", range: [-60, 200], periodMs: 60_000 })
        const warmth = need("warmth", { sensor: load, ${wish}, criticalLow: ${goal - CRITICAL_K}, criticalHigh: ${goal + CRITICAL_K} })
        ${outputs.join("\n")}
        startFirmware({ inputs: [load, room], outputs: [${names.join()}], mind: mind({ needs: [warmth], actions: [${actions.join()}] }) })`
}

const programs = new Map<string, Program>()

function programOf(device: Device): Program {
    const source = sourceOf(device)
    if (!programs.has(source)) programs.set(source, compileSource(source))
    return programs.get(source)!
}

/** An element, a load and a probe, each of which follows the one before. */
class Plant implements World {
    celsius: number
    private seconds = 0
    private flow = 0
    private readonly probes: { load: number; room: number }

    constructor(
        private readonly plant: Case,
        private readonly hasFault: boolean,
    ) {
        this.celsius = plant.start
        this.probes = this.probed()
    }

    step(seconds: number, outputs: Readonly<Record<string, number>>): void {
        const { lagSeconds, kelvinPerSecond, lossSeconds, loadAtSeconds, loadFactor } = this.plant
        const load = this.seconds < loadAtSeconds ? 1 : loadFactor
        const settled = (lag: number): number => 1 - Math.exp(-seconds / lag)
        this.flow += (this.drive(outputs) - this.flow) * settled(0.75 * lagSeconds)
        this.celsius += (seconds * (kelvinPerSecond * this.flow - (this.celsius - this.room()) / lossSeconds)) / load
        this.seconds += seconds
        const probed = this.probed()
        for (const name of ["load", "room"] as const) {
            this.probes[name] +=
                (probed[name] - this.probes[name]) * settled(this.has("probe out") ? 120 : 0.25 * lagSeconds)
        }
    }

    read(): Record<string, number> {
        return { ...this.probes }
    }

    private has(fault: Case["fault"]): boolean {
        return this.hasFault && this.plant.fault === fault && this.seconds >= this.plant.faultAtSeconds
    }

    private room(): number {
        return (
            this.plant.room + this.plant.swing * Math.sin((2 * Math.PI * this.seconds) / DAY_SECONDS + this.plant.seed)
        )
    }

    private probed(): { load: number; room: number } {
        const isSwapped = this.has("probes swapped")
        return {
            load: isSwapped || this.has("probe out") ? this.room() : this.celsius,
            room: isSwapped ? this.celsius : this.room(),
        }
    }

    /** The faults strike the output that works against the room. Two are miswired by crossed plugs, and one by an inverted relay. */
    private drive({ heater = 0, cooler = 0 }: Readonly<Record<string, number>>): number {
        const { setup, room, second } = this.plant
        const side = Math.sign(SETUPS[setup].goal - room)
        let [main, other] = side > 0 ? [heater, cooler] : [cooler, heater]
        if (this.has("miswired")) [main, other] = setup === "both" ? [other, main] : [1 - main, 0]
        if (this.has("dead")) main = 0
        if (this.has("stuck on")) main = 1
        return side * (main - second * other)
    }
}

export async function runCase(plant: Case, hasFault: boolean, onEvent?: (event: SimEvent) => void): Promise<Verdict> {
    const world = new Plant(plant, hasFault)
    const session = await Session.start({ rig: vmRig(programOf(plant)), world, seed: plant.seed, onEvent })
    const alerts: Verdict["alerts"] = []
    let criticalAtMs: number | undefined
    session.on(event => {
        if (event.kind === "alert") alerts.push(event)
        if (event.kind === "panic") throw new Error(`the firmware panicked with ${event.code}: ${event.text}`)
    })
    session.every(10_000, () => {
        if (Math.abs(world.celsius - SETUPS[plant.setup].goal) > CRITICAL_K) criticalAtMs ??= session.nowMs
    })
    if (plant.step > 0) await session.perform({ step: "fault", name: "load", value: "coarse", amount: plant.step })
    await session.runUntil(Math.round(1000 * plant.seconds))
    if (criticalAtMs !== undefined) await session.runUntil(criticalAtMs + GRACE_MS)
    await session.close()
    const calls = alerts.filter(({ t }) => t >= 1000 * plant.faultAtSeconds)
    return {
        alerts,
        criticalAtMs,
        isSilent: criticalAtMs !== undefined && !calls.some(({ t }) => t <= criticalAtMs! + GRACE_MS),
        isNamed: calls.some(({ name }) => name === "heater" || name === "cooler"),
    }
}
