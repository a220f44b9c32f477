import type { SettingValue } from "../session/action"
import type { Snapshot } from "../session/firmware-view"
import type { Session } from "../session/session"
import type { TimedExpectation } from "./scenario"
import type { Bounds } from "./schema"

export const EXPECTATION_KEYS = [
    "alert",
    "noAlert",
    "reading",
    "settings",
    "targets",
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
    /** Only the firmware knows, so it must be asked. */
    needsSnapshot?: boolean
    /** What is so instead, or undefined if the condition holds. */
    mismatch(snapshot?: Snapshot): string | undefined
}

/** A dimmer's level crosses the bus in 16 bits, and is written with two decimals. */
const LEVEL_TOLERANCE = 0.005
/** A cover does not set out for less. */
const POSITION_TOLERANCE = 0.03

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

export function describeValue(value: SettingValue | undefined): string {
    if (typeof value === "boolean") return value ? "on" : "off"
    return typeof value === "number" ? String(Number(value.toPrecision(5))) : (value ?? "absent")
}

export function conditionsOf(expect: TimedExpectation["expect"], session: Session): Condition[] {
    const { parts, tally } = session
    return Object.entries(expect).flatMap(([key, wanted]): Condition[] => {
        const condition = <T>(
            text: string,
            look: () => T,
            holds: (seen: T) => boolean,
            say: (seen: T) => string,
        ): Condition => ({
            key,
            text,
            mismatch() {
                const seen = look()
                return holds(seen) ? undefined : say(seen)
            },
        })
        const asked = <T extends SettingValue | undefined>(
            text: string,
            look: (snapshot: Snapshot) => T,
            holds: (seen: T) => boolean,
        ): Condition => ({
            key,
            text,
            needsSnapshot: true,
            mismatch(snapshot) {
                if (!snapshot) return "the firmware does not answer"
                const seen = look(snapshot)
                return holds(seen) ? undefined : `it is ${describeValue(seen)}`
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
        if (session.firmware.covers.has(key)) {
            const [text, holds] = levelTest(wanted === "on" ? 1 : wanted, POSITION_TOLERANCE)
            const position = ({ readings }: Snapshot): number | undefined => {
                const percent = readings[`${key} position`]
                return percent === undefined ? undefined : percent / 100
            }
            return [asked(`${key} is ${text}`, position, seen => seen !== undefined && holds(seen))]
        }
        if (parts.sensors.has(key)) {
            const exact = wanted === "on" ? 1 : wanted === "off" ? 0 : wanted
            const bounds = typeof exact === "number" ? { min: exact, max: exact } : (wanted as Bounds)
            const text = `${key} is ${describeBounds(bounds)}`
            if (session.firmware.derived.get(key)?.sources.length === 0) {
                return [
                    asked(
                        text,
                        ({ readings }) => readings[key],
                        seen => isWithin(seen, bounds),
                    ),
                ]
            }
            const look = (): number | undefined => parts.sensor(key).trueValue(session.nowMs)
            return [
                condition(
                    text,
                    look,
                    seen => isWithin(seen, bounds),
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
                    asked(
                        `the reading of ${name} is ${typeof reading === "string" ? reading : describeBounds(reading)}`,
                        ({ readings }) => readings[name],
                        value =>
                            typeof reading === "object"
                                ? isWithin(value, reading)
                                : (value === undefined) === (reading === "absent"),
                    ),
                )
            case "settings":
                return Object.entries(expect.settings!).map(([name, value]) =>
                    asked(
                        `the setting ${name} is ${describeValue(value)}`,
                        ({ settings }) => settings.find(each => each.name === name)?.value,
                        seen => describeValue(seen) === describeValue(value),
                    ),
                )
            case "targets":
                return Object.entries(expect.targets!).map(([name, target]) => {
                    const bounds = typeof target === "number" ? { min: target, max: target } : target
                    return asked(
                        `the target of ${name} is ${describeBounds(bounds)}`,
                        ({ needs }) => needs.find(each => each.name === name)?.target,
                        seen => isWithin(seen, bounds),
                    )
                })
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

function levelTest(wanted: unknown, tolerance = LEVEL_TOLERANCE): [text: string, holds: (level: number) => boolean] {
    if (typeof wanted === "number") return [`at ${wanted}`, level => Math.abs(level - wanted) <= tolerance]
    if (typeof wanted === "object" && !Array.isArray(wanted)) {
        return [describeBounds(wanted as Bounds), level => isWithin(level, wanted as Bounds)]
    }
    // An output that is itself named "alert" gets its on or off as that key's list or truth value.
    const isOn = wanted === true || ["on", "1"].includes(String(wanted))
    return [isOn ? "on" : "off", level => level > 0 === isOn]
}
