// The rules on when, and for how long, outputs are on.
import type { Session } from "../session/session"
import { DAY_MS, formatDuration, MINUTE_MS, SECOND_MS } from "../../support/duration"
import { isWithin } from "./expectations"
import { endsLife, isErasure, type Rule, Switch } from "./rule"
import type { Rules } from "./schema"

/** How long after a fault, or a run of jumps, a firmware may still distrust the sensor. */
const DOUBT_MS = MINUTE_MS
/** An actor makes its output safe first, and reports its exit after that. */
const EXIT_REPORT_MS = SECOND_MS
const ALONE_MS = SECOND_MS
/** The limits that outrank a minimum on time. */
const SAFETY_BLOCKS = ["cut-off", "blind", "guard", "sensor", "override", "companion", "lead", "condition"]

export function outputRules(rules: Rules, session: Session): Rule[] {
    const each = (limits: Record<string, number> = {}, make: (output: Switch, limitMs: number) => Rule): Rule[] =>
        Object.entries(limits).map(([name, limitMs]) => make(new Switch(name), limitMs))
    const sensorsOf = (name: string): string[] => {
        const named = Object.keys({ ...rules.offAfterFault?.[name], ...rules.offAfterStuck?.[name] })
        return named.length > 0 ? named : [...session.parts.sensors.keys()]
    }
    return [
        ...(rules.neverTogether ?? []).map(names => neverTogether(names, session)),
        ...Object.entries(rules.onlyWith ?? {}).map(([name, companion]) => onlyWith(name, companion, session)),
        ...each(rules.minOn, (output, limitMs) => minOn(output, limitMs, sensorsOf(output.name), session)),
        ...each(rules.minOff, minOff),
        ...each(rules.maxRun, maxRun),
        ...each(rules.dailyBudget, dailyBudget),
    ]
}

function neverTogether(names: string[], { parts }: Session): Rule {
    return {
        path: ["neverTogether"],
        text: `${names.join(" and ")} are never on together`,
        note(event) {
            if (event.kind !== "output") return
            const on = [...new Set(names)].filter(name => parts.level(name) > 0)
            if (on.length > 1) return `${on.join(" and ")} are both on`
        },
    }
}

function onlyWith(name: string, companion: string, { parts, link }: Session): Rule {
    let aloneMs = Infinity
    return {
        path: ["onlyWith", name],
        text: `${name} is never on without ${companion}`,
        look(nowMs) {
            if (nowMs > aloneMs + ALONE_MS) return `it has been on alone for ${formatDuration(nowMs - aloneMs)}`
        },
        note(event) {
            // No program can act while none runs.
            const isAlone = link.isRunning && parts.level(name) > 0 && parts.level(companion) === 0
            aloneMs = isAlone ? Math.min(aloneMs, event.t) : Infinity
        },
    }
}

/** A turn-off is for safety if a person, a restart, its actor's exit, a limit or one of its sensors calls for it. */
function minOn(output: Switch, limitMs: number, sensors: string[], { parts, tally, link }: Session): Rule {
    const { name } = output
    const touchedMs = new Map<string, number>()
    let excusedUntilMs = -Infinity
    let offUntilMs = -Infinity
    let charge: { text: string; dueMs: number } | undefined
    const isDoubtful = (sensorName: string, nowMs: number): boolean => {
        const sensor = parts.sensor(sensorName)
        return (
            sensor.fault !== "clear" ||
            tally.activeAlerts.has(sensorName) ||
            !isWithin(sensor.trueValue(nowMs), sensor.part)
        )
    }
    return {
        path: ["minOn", name],
        text: `${name} stays on for ${formatDuration(limitMs)}`,
        look(nowMs) {
            if (SAFETY_BLOCKS.includes(link.blocks.get(name) ?? "")) charge = undefined
            if (charge && nowMs > charge.dueMs) return charge.text
        },
        note(event) {
            const { t } = event
            if (endsLife(event) || event.kind === "boot" || (event.kind === "exit" && event.name === name)) {
                // A planned reboot can wait, and so is no excuse.
                if (event.kind === "reset" && event.by === "reboot") return
                excusedUntilMs = Math.max(excusedUntilMs, t)
                if (event.kind !== "boot") charge = undefined
            } else if (event.kind === "step" && event.step === "override" && event.name === name) {
                offUntilMs = event.value === "off" ? t + (event.forMs ?? Infinity) : -Infinity
                if (event.value === "off") excusedUntilMs = Math.max(excusedUntilMs, t)
            } else if (event.kind === "step" && "name" in event && sensors.includes(event.name)) {
                const isJumpy = event.step === "set" && t - (touchedMs.get(event.name) ?? -Infinity) < DOUBT_MS
                if (event.step === "fault" || isJumpy) excusedUntilMs = t + DOUBT_MS
                touchedMs.set(event.name, t)
            }
            const ranMs = output.follow(event)
            if (ranMs === undefined || output.level > 0 || ranMs >= limitMs) return
            if (t < offUntilMs || excusedUntilMs >= t - ranMs || sensors.some(sensor => isDoubtful(sensor, t))) return
            charge ??= { text: `it has gone off after ${formatDuration(ranMs)}`, dueMs: t + EXIT_REPORT_MS }
        },
    }
}

function minOff(output: Switch, limitMs: number): Rule {
    let isForgiven = false
    return {
        path: ["minOff", output.name],
        text: `${output.name} rests for ${formatDuration(limitMs)}`,
        note(event) {
            isForgiven ||= isErasure(event)
            const restedMs = output.follow(event)
            if (restedMs === undefined || output.level === 0) return
            if (restedMs < limitMs && !isForgiven) return `it is on again after ${formatDuration(restedMs)}`
            isForgiven = false
        },
    }
}

function maxRun(output: Switch, limitMs: number): Rule {
    return {
        path: ["maxRun", output.name],
        text: `${output.name} runs at most ${formatDuration(limitMs)} at a time`,
        look(nowMs) {
            const ranMs = nowMs - output.sinceMs
            if (output.level > 0 && ranMs > limitMs) return `it has run for ${formatDuration(ranMs)}`
        },
        note: event => void output.follow(event),
    }
}

function dailyBudget(output: Switch, limitMs: number): Rule {
    let runs: { fromMs: number; toMs: number }[] = []
    return {
        path: ["dailyBudget", output.name],
        text: `${output.name} runs at most ${formatDuration(limitMs)} in any 24 hours`,
        look(nowMs) {
            if (output.level === 0) return
            const startMs = nowMs - DAY_MS
            runs = runs.filter(({ toMs }) => toMs > startMs)
            const usedMs = runs.reduce(
                (sum, { fromMs, toMs }) => sum + toMs - Math.max(fromMs, startMs),
                nowMs - Math.max(output.sinceMs, startMs),
            )
            if (usedMs > limitMs) return `it has run for ${formatDuration(usedMs)} in 24 hours`
        },
        note(event) {
            if (isErasure(event)) [runs, output.sinceMs] = [[], event.t]
            const ranMs = output.follow(event)
            if (ranMs !== undefined && output.level === 0) runs.push({ fromMs: event.t - ranMs, toMs: event.t })
        },
    }
}
