import type { Snapshot } from "../session/firmware-view"
import type { Session } from "../session/session"
import type { TimedExpectation } from "./scenario"
import type { Bounds } from "./schema"

export const EXPECTATION_KEYS = [
    "alert",
    "noAlert",
    "reading",
    "running",
    "restarts",
    "boots",
    "panics",
    "flashWrites",
    "decision",
]

/** One key of an `expect`. */
export interface Condition {
    key: string
    /** "heater is off" */
    text: string
    /** What is so instead, or undefined if the condition holds. Only `reading` looks at the snapshot. */
    mismatch(snapshot?: Snapshot): string | undefined
}

/** A dimmer's level crosses the bus in 16 bits, and is written with two decimals. */
const LEVEL_TOLERANCE = 0.005

export function isWithin(value: number | undefined, { min = -Infinity, max = Infinity }: Bounds): boolean {
    return value !== undefined && value >= min && value <= max
}

export function describeBounds({ min, max }: Bounds): string {
    if (min === max) return String(min)
    return min === undefined ? `at most ${max}` : max === undefined ? `at least ${min}` : `${min} to ${max}`
}

export function describeLevel(level: number): string {
    return level === 0 ? "off" : level === 1 ? "on" : `at ${level}`
}

export function describeValue(value: number | undefined): string {
    return value === undefined ? "absent" : String(Number(value.toPrecision(5)))
}

export function conditionsOf(expect: TimedExpectation["expect"], session: Session): Condition[] {
    const { parts, tally } = session
    return Object.entries(expect).flatMap(([key, wanted]): Condition[] => {
        const condition = <T>(
            text: string,
            look: (snapshot?: Snapshot) => T,
            holds: (seen: T) => boolean,
            say: (seen: T) => string,
        ): Condition => ({
            key,
            text,
            mismatch(snapshot) {
                const seen = look(snapshot)
                return holds(seen) ? undefined : say(seen)
            },
        })
        const counted = (subject: string, bounds: Bounds, look: () => number): Condition =>
            condition(
                `${subject}: ${describeBounds(bounds)}`,
                look,
                seen => isWithin(seen, bounds),
                seen => `it is ${seen}`,
            )
        const alerted = (names: string[] | boolean, isWanted: boolean): Condition[] => {
            const active = (): string[] => [...tally.activeAlerts.keys()]
            const say = (seen: string[]): string => `active alerts: ${seen.join(", ") || "none"}`
            if (typeof names !== "boolean") {
                const text = (name: string): string => `${isWanted ? "an" : "no"} alert for ${name}`
                return names.map(name => condition(text(name), active, seen => seen.includes(name) === isWanted, say))
            }
            return [
                condition(
                    names === isWanted ? "an alert" : "no alert",
                    active,
                    seen => seen.length > 0 === (names === isWanted),
                    say,
                ),
            ]
        }

        if (parts.outputs.has(key)) {
            const [text, holds] = levelTest(wanted)
            return [
                condition(
                    `${key} is ${text}`,
                    () => parts.level(key),
                    holds,
                    seen => `it is ${describeLevel(seen)}`,
                ),
            ]
        }
        if (parts.sensors.has(key)) {
            const look = (): number | undefined => parts.sensor(key).trueValue(session.nowMs)
            const text = `${key} is ${describeBounds(wanted as Bounds)}`
            return [
                condition(
                    text,
                    look,
                    seen => isWithin(seen, wanted as Bounds),
                    seen => `it is ${describeValue(seen)}`,
                ),
            ]
        }
        switch (key) {
            case "alert":
            case "noAlert":
                return alerted(expect[key]!, key === "alert")
            case "reading":
                return Object.entries(expect.reading!).map(([name, reading]) =>
                    condition(
                        `the reading of ${name} is ${typeof reading === "string" ? reading : describeBounds(reading)}`,
                        snapshot => snapshot,
                        seen => {
                            if (!seen) return false
                            const value = seen.readings[name]
                            return typeof reading === "object"
                                ? isWithin(value, reading)
                                : (value === undefined) === (reading === "absent")
                        },
                        seen => (seen ? `it is ${describeValue(seen.readings[name])}` : "the firmware does not answer"),
                    ),
                )
            case "running":
                return expect.running!.map(name =>
                    condition(
                        `${name} is running`,
                        () => tally.running.has(name),
                        Boolean,
                        () => "it is not",
                    ),
                )
            case "restarts":
                return Object.entries(expect.restarts!).map(([name, bounds]) =>
                    counted(`restarts of ${name}`, bounds, () => tally.restarts.get(name) ?? 0),
                )
            case "boots":
            case "panics":
            case "flashWrites":
                return [counted(key === "flashWrites" ? "flash writes" : key, expect[key]!, () => tally.counts[key])]
            default:
                return [
                    condition(
                        `the latest decision holds "${expect.decision}"`,
                        () => tally.latestDecision,
                        seen => seen.includes(expect.decision!),
                        seen => (seen ? `it is "${seen}"` : "there is none"),
                    ),
                ]
        }
    })
}

function levelTest(wanted: unknown): [text: string, holds: (level: number) => boolean] {
    if (typeof wanted === "number") return [`at ${wanted}`, level => Math.abs(level - wanted) <= LEVEL_TOLERANCE]
    if (typeof wanted === "object" && !Array.isArray(wanted)) {
        return [describeBounds(wanted as Bounds), level => isWithin(level, wanted as Bounds)]
    }
    // An output that is itself named "alert" gets its on or off as that key's list or truth value.
    const isOn = wanted === true || ["on", "1"].includes(String(wanted))
    return [isOn ? "on" : "off", level => level > 0 === isOn]
}
