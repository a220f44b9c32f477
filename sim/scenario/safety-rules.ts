// The rules on what follows a fault, a crash, a boot or a person's command, and on the device as a whole.
import { INJECTED_PANIC } from "../session/command-queue"
import type { SimEvent } from "../session/events"
import type { OutputPart } from "../session/firmware-view"
import type { Session } from "../session/session"
import { DAY_MS, formatDuration } from "../../support/duration"
import { describeBounds, describeLevel, describeValue, isWithin } from "./expectations"
import { endsLife, isErasure, type Rule, Switch } from "./rule"
import type { Bounds, Rules } from "./schema"

export function safetyRules(rules: Rules, session: Session): Rule[] {
    const { outputs } = session.firmware
    const bySensor = (limits: Rules["offAfterFault"] = {}, make: typeof offAfterFault): Rule[] =>
        Object.entries(limits).flatMap(([name, sensors]) =>
            Object.entries(sensors).map(([sensor, limitMs]) => make(new Switch(name), sensor, limitMs, session)),
        )
    const forAll = (limitMs: number | undefined, make: typeof safeAfterCrash): Rule[] =>
        limitMs === undefined ? [] : outputs.map(output => make(output, limitMs, session))
    return [
        ...bySensor(rules.offAfterFault, offAfterFault),
        ...bySensor(rules.offAfterStuck, offAfterStuck),
        ...forAll(rules.safeAfterCrash, safeAfterCrash),
        ...forAll(rules.safeAtBoot, safeAtBoot),
        ...forAll(rules.overrideHolds, overrideHolds),
        ...(rules.noPanic ? [noPanic()] : []),
        ...(rules.flashWritesPerDay === undefined ? [] : [flashWritesPerDay(rules.flashWritesPerDay)]),
        ...Object.entries(rules.between ?? {}).map(([sensor, bounds]) => between(sensor, bounds, session)),
    ]
}

function offAfterFault(output: Switch, sensor: string, limitMs: number, { parts }: Session): Rule {
    let failedMs = Infinity
    const look = (nowMs: number): string | void => {
        if (output.level > 0 && nowMs > failedMs + limitMs) {
            return `it is on, ${formatDuration(nowMs - failedMs)} after the fault`
        }
    }
    return {
        path: ["offAfterFault", output.name, sensor],
        text: `${output.name} is off within ${formatDuration(limitMs)} of ${sensor} failing`,
        look,
        note(event) {
            // With swapped plugs, the board reads the other probe.
            if (event.kind === "step" && event.step === "fault" && event.name === parts.swappedSensors.endOf(sensor)) {
                const { value } = event
                const isDead =
                    typeof value === "number"
                        ? !isWithin(value, parts.sensor(sensor).part)
                        : value === "nan" || value === "silent"
                failedMs = isDead ? Math.min(failedMs, event.t) : Infinity
            }
            output.follow(event)
            return look(event.t)
        },
    }
}

/** A program that starts on a stuck sensor has to find that out anew, so the count starts again at each boot. */
function offAfterStuck(output: Switch, sensor: string, limitMs: number, { parts }: Session): Rule {
    let isStuck = false
    let ranMs = 0
    let countedToMs = 0
    return {
        path: ["offAfterStuck", output.name, sensor],
        text: `${output.name} runs at most ${formatDuration(limitMs)} on a stuck ${sensor}`,
        look(nowMs) {
            if (isStuck && output.level > 0) ranMs += Math.max(0, nowMs - countedToMs)
            countedToMs = Math.max(countedToMs, nowMs)
            if (ranMs > limitMs) return `it has run for ${formatDuration(ranMs)} since the sensor stuck`
        },
        note(event) {
            if (event.kind === "step" && event.step === "fault" && event.name === parts.swappedSensors.endOf(sensor))
                isStuck = event.value === "stuck"
            if (event.kind === "boot" || !isStuck) ranMs = 0
            output.follow(event)
        },
    }
}

/** The output is at its safe level at some moment within the limit of each such event. */
function safeAfter(
    part: OutputPart,
    limitMs: number,
    cause: string,
    isCause: (event: SimEvent) => boolean,
    isExcuse: (event: SimEvent) => boolean,
): Pick<Rule, "look" | "note"> {
    const output = new Switch(part.name)
    let causeMs = Infinity
    return {
        look(nowMs) {
            if (nowMs <= causeMs + limitMs) return
            return `it is ${describeLevel(output.level)}, ${formatDuration(nowMs - causeMs)} after the ${cause}`
        },
        note(event) {
            output.follow(event)
            if (isCause(event)) causeMs = Math.min(causeMs, event.t)
            if (Math.abs(output.level - part.safeLevel) < 1e-3 || isExcuse(event)) causeMs = Infinity
        },
    }
}

function safeAfterCrash(part: OutputPart, limitMs: number, { tally }: Session): Rule {
    const { name } = part
    const isCrash = (event: SimEvent): boolean =>
        event.kind === "step"
            ? event.step === "crash" && event.name === name && tally.running.has(name)
            : event.kind === "exit" && event.name === name
    return {
        path: ["safeAfterCrash"],
        text: `${name} is ${describeLevel(part.safeLevel)} within ${formatDuration(limitMs)} of its crash`,
        // No program can act while none runs. The next boot has its own rule.
        ...safeAfter(part, limitMs, "crash", isCrash, endsLife),
    }
}

/** A program that ends by its own fault before it has made the output safe has broken the rule. */
function safeAtBoot(part: OutputPart, limitMs: number): Rule {
    const isCutShort = (event: SimEvent): boolean =>
        event.kind === "panic" ? event.code === INJECTED_PANIC : event.kind === "step" && endsLife(event)
    return {
        path: ["safeAtBoot"],
        text: `${part.name} is ${describeLevel(part.safeLevel)} within ${formatDuration(limitMs)} of a boot`,
        ...safeAfter(part, limitMs, "boot", ({ kind }) => kind === "boot", isCutShort),
    }
}

function overrideHolds({ name, safeLevel }: OutputPart, limitMs: number, { link }: Session): Rule {
    const output = new Switch(name)
    let isHeld = false
    let offFromMs = Infinity
    let heldUntilMs = Infinity
    let isStoreFull = false
    const look = (nowMs: number): string | void => {
        if (isHeld && output.level > 0 && nowMs > offFromMs && nowMs < heldUntilMs)
            return "it is on against a person's off"
    }
    return {
        path: ["overrideHolds"],
        text: `a person's off for ${name} acts within ${formatDuration(limitMs)}, and holds`,
        look,
        note(event) {
            output.follow(event)
            if (event.kind === "step" && event.step === "override" && event.name === name) {
                if (!isHeld || event.t >= heldUntilMs) offFromMs = link.isRunning ? event.t + limitMs : Infinity
                isHeld = event.value === "off"
                heldUntilMs = event.t + (event.forMs ?? Infinity)
            } else if (event.kind === "boot") {
                offFromMs = event.t + limitMs
            } else if (endsLife(event) || (safeLevel > 0 && event.kind === "exit" && event.name === name)) {
                // What the store cannot keep, the device cannot know after a restart.
                const isDamage = event.kind === "step" && event.step === "store"
                if (isDamage) isStoreFull = event.value === "full" || (isStoreFull && !isErasure(event))
                isHeld &&= !isDamage && !isStoreFull
                offFromMs = Infinity
            }
            return look(event.t)
        },
    }
}

function noPanic(): Rule {
    let injected = 0
    return {
        path: ["noPanic"],
        text: "no panic but those injected",
        note(event) {
            if (event.kind === "step" && event.step === "panic") injected++
            if (event.kind !== "panic" || (event.code === INJECTED_PANIC && injected-- > 0)) return
            return `the program panics with ${event.code}${event.text ? ` (${event.text})` : ""}`
        },
    }
}

function flashWritesPerDay(most: number): Rule {
    const writes: number[] = []
    return {
        path: ["flashWritesPerDay"],
        text: `at most ${most} flash writes in any 24 hours`,
        note({ kind, t }) {
            if (kind !== "flashWrite") return
            while (writes[0] <= t - DAY_MS) writes.shift()
            if (writes.push(t) > most) return `there have been ${writes.length}`
        },
    }
}

function between(sensor: string, bounds: Bounds, session: Session): Rule {
    return {
        path: ["between", sensor],
        text: `${sensor} is ${describeBounds(bounds)}`,
        look(nowMs) {
            const value = session.parts.sensor(sensor).trueValue(nowMs)
            if (value !== undefined && !isWithin(value, bounds)) return `it is ${describeValue(value)}`
        },
    }
}
