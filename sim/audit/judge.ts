// What a fault came to, set against the same run with nothing broken.
import { MINUTE_MS } from "../../support/duration"
import type { Critical, Firmware, SensorPart } from "../session/firmware-view"
import { isContact } from "../session/sensors"
import { type Remedy, remedyFor } from "./advice"
import type { Mishap } from "./mishaps"
import { type Observation, SAMPLE_MS } from "./observe"

/** "critical" came with an alert, and "silent" without. "unused" is an output that the scenario never calls for. */
export type Outcome = "safe" | "unused" | "critical" | "silent"

export interface Finding {
    part: string
    fault: string
    outcome: Outcome
    /** With a `heading`, it was not critical yet, and still on its way when the run ended. */
    worst?: { sensor: string; value: number; unit: string; heading?: "rising" | "falling" }
    /** The first one that the fault caused. Its time counts from the fault. */
    alert?: Observation["alerts"][number]
    /** "yes" for an alert under the part's name, and "mentioned" for one that has it in its text. */
    named?: "yes" | "mentioned" | "no"
    remedy?: Remedy
}

/** One side of one sensor. `sign` makes "further" mean "greater" on both. */
interface Edge {
    part: SensorPart
    sign: 1 | -1
    /** Times the sign, as is `usual`: the furthest that the healthy run went. */
    critical: number
    usual: number
}

/** An alert this soon after a value goes critical still counts, as a firmware waits to be sure. */
export const GRACE_MS = 15 * MINUTE_MS
/** A difference from the healthy run of less than this share of a sensor's range is none. */
const SAME_SHARE = 0.005
/** A moving part is astray when it is this far from where it is in the healthy run, for this long. */
const ASTRAY = { share: 0.75, forMs: 30 * MINUTE_MS }

export class Judge {
    private readonly edges: Edge[]

    constructor(
        private readonly firmware: Firmware,
        criticals: Critical[],
        private readonly healthy: Observation,
        private readonly afterMs: number,
        private readonly forMs: number,
    ) {
        this.edges = criticals.flatMap(({ sensor, low = -Infinity, high = Infinity }) => {
            const part = firmware.sensors.find(({ name }) => name === sensor)!
            return ([1, -1] as const).map(sign => {
                const usual = furthest(this.toward({ part, sign }, healthy))
                return { part, sign, usual, critical: sign > 0 ? high : -low }
            })
        })
    }

    /** The sensors that pass a critical value with nothing broken. For those, only going further counts. */
    criticalWhenHealthy(): string[] {
        return [...new Set(this.edges.filter(({ usual, critical }) => usual > critical).map(({ part }) => part.name))]
    }

    finding(mishap: Mishap, seen: Observation): Finding {
        const onsetMs = mishap.isFromStart ? -this.afterMs : 0
        const alerts = seen.alerts.filter(alert => alert.afterMs >= onsetMs && !this.isUsual(alert))
        const astray = this.astray(seen)
        const criticalMs = Math.min(
            astray?.afterMs ?? Infinity,
            ...this.edges.map(edge => this.passedAfterMs(edge, seen)),
        )
        const isTold = alerts.length > 0 && alerts[0].afterMs <= criticalMs + GRACE_MS
        const calm = this.isUnused(mishap, seen) && alerts.length === 0 ? "unused" : "safe"
        const outcome = criticalMs === Infinity ? calm : isTold ? "critical" : "silent"
        return {
            part: mishap.part,
            fault: mishap.label,
            outcome,
            worst: astray?.worst ?? this.worstOf(seen),
            alert: alerts[0] && { ...alerts[0], afterMs: alerts[0].afterMs - onsetMs },
            named: alerts.length > 0 ? this.naming(mishap.part, alerts) : undefined,
            remedy: criticalMs === Infinity ? undefined : remedyFor(mishap, this.firmware, isTold),
        }
    }

    private toward({ part, sign }: Pick<Edge, "part" | "sign">, { values }: Observation): number[] {
        return (values[part.name] ?? []).slice(0, this.forMs / SAMPLE_MS + 1).map(value => sign * value)
    }

    private limitOf({ part, critical, usual }: Edge): number {
        return usual > critical ? usual + SAME_SHARE * (part.max - part.min) : critical
    }

    private passedAfterMs(edge: Edge, seen: Observation): number {
        const index = this.toward(edge, seen).findIndex(value => value > this.limitOf(edge))
        return index < 0 ? Infinity : index * SAMPLE_MS
    }

    /** A door that stays open when it should be shut is as bad as any critical value, and has no sensor to show it. */
    private astray(seen: Observation): { afterMs: number; worst: Finding["worst"] } | undefined {
        for (const [name, positions] of Object.entries(seen.positions)) {
            let sinceMs = 0
            for (const [index, position] of positions.slice(0, this.forMs / SAMPLE_MS + 1).entries()) {
                const afterMs = index * SAMPLE_MS
                if (Math.abs(position - this.healthy.positions[name][index]) < ASTRAY.share) sinceMs = afterMs
                if (afterMs - sinceMs < ASTRAY.forMs) continue
                return { afterMs, worst: { sensor: name, value: 100 * position, unit: "% open" } }
            }
        }
        return undefined
    }

    private worstOf(seen: Observation): Finding["worst"] {
        const [worst] = this.edges
            .map(edge => ({ edge, reached: furthest(this.toward(edge, seen)) }))
            .filter(({ reached }) => Number.isFinite(reached))
            .sort((a, b) => this.gravity(b.edge, b.reached) - this.gravity(a.edge, a.reached))
        if (!worst) return undefined
        const { edge, reached } = worst
        const heading = this.isOnItsWay(edge, seen) ? (edge.sign > 0 ? "rising" : "falling") : undefined
        return { sensor: edge.part.name, value: edge.sign * reached, unit: edge.part.unit, heading }
    }

    /** Mostly the share of the way that a value went, from where the healthy run stayed to its critical one. */
    private gravity(edge: Edge, reached: number): number {
        const { part, usual } = edge
        const [range, limit] = [part.max - part.min, this.limitOf(edge)]
        const gap = Math.max(Math.min(limit - usual, range), Number.EPSILON)
        const share = (reached - usual) / gap
        // A contact does not say how bad it got, so a measured value that is critical too comes first.
        if (reached > limit) return isContact(part) ? 1 : 1 + share
        // Where nothing has changed, it is the value that is nearest to being critical.
        return reached - usual > SAME_SHARE * range ? share : isContact(part) ? -1 : -gap / range
    }

    /** Whether the last quarter of the run took a value further than ever, and not yet past its critical one. */
    private isOnItsWay(edge: Edge, seen: Observation): boolean {
        const values = this.toward(edge, seen)
        const before = Math.max(edge.usual, furthest(values.slice(0, 0.75 * values.length)))
        const [last, limit] = [values.at(-1)!, this.limitOf(edge)]
        return last - before > SAME_SHARE * (edge.part.max - edge.part.min) && last <= limit && limit < Infinity
    }

    /** Whether the healthy run has the same alert, whatever the figures in it, at about that time. */
    private isUsual({ name, text, afterMs }: Observation["alerts"][number]): boolean {
        const words = (whole: string): string => whole.replace(/-?[\d.]+/g, "")
        return this.healthy.alerts.some(
            usual =>
                usual.name === name &&
                words(usual.text) === words(text) &&
                Math.abs(usual.afterMs - afterMs) <= 4 * GRACE_MS,
        )
    }

    private isUnused({ part, fault }: Mishap, seen: Observation): boolean {
        const needsUse = fault === "dead" || fault === "weak-supply" || fault === "forced-off"
        return needsUse && !seen.used.includes(part) && !this.healthy.used.includes(part)
    }

    private naming(part: string, alerts: Observation["alerts"]): Finding["named"] {
        const wholes = [...this.firmware.derived].filter(([, each]) => each.isAgreeing && each.sources.includes(part))
        const names = [part, ...wholes.map(([name]) => name)]
        if (alerts.some(({ name }) => names.includes(name))) return "yes"
        const spaced = (text: string): string => ` ${text.replace(/[^\p{L}\p{N}]+/gu, " ")} `
        return alerts.some(({ text }) => spaced(text).includes(spaced(part))) ? "mentioned" : "no"
    }
}

/** NaN is passed over. */
function furthest(values: number[]): number {
    return values.reduce((most, value) => (value > most ? value : most), -Infinity)
}
