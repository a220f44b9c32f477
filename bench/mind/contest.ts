// One run of one controller through one week, healthy or with a fault.
import { existsSync } from "node:fs"
import { delimiter, join, parse } from "node:path"
import type { SimEvent } from "../../sim/session/events"
import { loadProject } from "../../tools/project/project"
import { Session } from "../../sim/session/session"
import { packageRoot } from "../../tools/compile/compile"
import { compileFirmware } from "../../sim/trial/firmware"
import type { Program } from "../../tools/compile/program"
import { vmRig } from "../../sim/targets/vm/vm-target"
import type { World } from "../../sim/worlds/world"
import { createWorld, type WorldSettings } from "../../sim/worlds"
import { type ClimateName, CLIMATES } from "../../sim/worlds/climates"

export const HOUR_MS = 3_600_000
const LOGS = join(packageRoot, "../shared/logs")

const RECORDED = {
    mild: { weather: join(LOGS, "jena-roof-10min.csv") },
    cold: { weather: join(LOGS, "uscrn-hourly-cold-week.txt") },
    hot: { weather: join(LOGS, "uscrn-hourly-hot-week.txt") },
}

/** Each name is a built-in climate or a weather file. */
function named(names: string[]): Record<string, WorldSettings> {
    return Object.fromEntries(
        names.map(name =>
            Object.hasOwn(CLIMATES, name)
                ? [name, { climate: name as ClimateName }]
                : [parse(name).name, { weather: name }],
        ),
    )
}

/** The weather that was asked for; else the recorded weeks where they are at hand; else built-in climates. */
export const WEEKS: Record<string, WorldSettings> = process.env.WEENSY_WEATHER
    ? named(process.env.WEENSY_WEATHER.split(delimiter))
    : existsSync(LOGS)
      ? RECORDED
      : named(["spring", "winter", "desert"])

/** The world's part, which is also the word by which an alert names it. */
export const FAULTS = { "dead heater": "heater", "blocked fan": "fan", "empty tank": "tank", "open door": "door" }
/** The output whose use shows the fault. */
const OUTPUT_OF: Record<string, string> = { heater: "heater", fan: "fan", tank: "pump" }
export const FAULT_AT_MS = 2 * HOUR_MS

export interface Outcome {
    degreeHours: number
    dampPercentHours: number
    soilPercentHours: number
    energyKwh: number
    waterLitres: number
    switchings: number
    flashWrites: number
    alerts: { t: number; text: string }[]
    /** When the broken part was first on; for the door, when it was opened. */
    firstUseMs?: number
    heapBytes: number
    /** How many times faster than real time, by processor time. */
    speed: number
}

export interface Trial {
    world: WorldSettings
    hours: number
    broken?: string
    /** A person repairs it this long after an alert names it. */
    answerMs?: number
    onEvent?(event: SimEvent, session: Session): void
}

export function controller(folder: string): Program {
    return compileFirmware(loadProject(join(packageRoot, folder)))
}

export function worldOf({ world }: Trial): World {
    // With the soil nearly dry, so that two days are enough to need the tank.
    return createWorld({ start: { soil: 38 }, ...world })
}

export async function contest(program: Program, { broken, answerMs, ...trial }: Trial): Promise<Outcome> {
    const world = worldOf(trial)
    const session = await Session.start({ rig: vmRig(program), world })
    const alerts: Outcome["alerts"] = []
    let firstUseMs: number | undefined
    let heapBytes = 0
    session.on(event => {
        const isUse = event.kind === "output" && event.value > 0 && event.name === OUTPUT_OF[broken!]
        if (isUse && event.t >= FAULT_AT_MS) firstUseMs ??= event.t
        if (event.kind === "alert") alerts.push(event)
        if (event.kind === "panic") throw new Error(`the firmware panicked with ${event.code}: ${event.text}`)
        trial.onEvent?.(event, session)
    })
    const started = process.cpuUsage()
    let isRepaired = false
    for (let timeMs = 0; timeMs <= trial.hours * HOUR_MS; timeMs += HOUR_MS / 12) {
        await session.runUntil(timeMs)
        heapBytes = Math.max(heapBytes, session.target.heapBytes?.() ?? 0)
        if (!broken) continue
        if (timeMs === FAULT_AT_MS) {
            await session.perform({ step: "break", name: broken })
            if (session.sample().outputs[OUTPUT_OF[broken]] !== 0) firstUseMs = timeMs
        }
        const call = alerts.find(({ text }) => text.includes(broken))
        if (call && !isRepaired && timeMs >= call.t + (answerMs ?? Infinity)) {
            isRepaired = true
            await session.perform({ step: "repair", name: broken })
        }
    }
    const { user, system } = process.cpuUsage(started)
    const { world: figures, flashWrites } = session.summary()
    await session.close()
    const values = Object.fromEntries(Object.entries(figures!).map(([key, { value }]) => [key, value]))
    return {
        ...values,
        flashWrites,
        alerts,
        firstUseMs,
        heapBytes,
        speed: (1000 * trial.hours * HOUR_MS) / (user + system),
    } as Outcome
}
