// Two probes in one place, as one reading.
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { raiseAlert, settleAlert } from "./alerts"
import { rounded, Side } from "./amount"
import { Derived } from "./derived"
import { Sensor } from "./sensor"

/** How closely two probes must agree, and which counts if they do not. */
export interface AgreeingOptions {
    /** How far apart two sound probes may read. */
    within: number
    /** Which counts when they disagree. Default "higher", which errs toward less heating and less filling. */
    safer?: "higher" | "lower"
}

/** One probe may follow a quick change later than the other. */
const DISAGREEMENT_LASTS_MS = 60_000
/** They must come this much closer than `within` to agree again. */
const AGREED_SHARE = 0.8
const ALERT_TOPIC = "agreement"

/** @devsWhenUsed */
class Agreeing extends Derived {
    /** Undefined while they agree. */
    private apartSinceMs: number

    constructor(
        name: string,
        probes: Sensor[],
        private readonly agreement: AgreeingOptions,
    ) {
        const lowest = Math.min(probes[0].range()[0], probes[1].range()[0])
        const highest = Math.max(probes[0].range()[1], probes[1].range()[1])
        super(name, { from: probes, unit: probes[0].unit, range: [lowest, highest], compute: undefined })
    }

    /** The mean while they agree, and the safer one while they do not. One alone serves if the other is absent. */
    override computeFrom(values: number[]): number {
        const first = values[0]
        const second = values[1]
        if (first === undefined || second === undefined) return first ?? second
        this.compare(first, second)
        if (this.apartSinceMs === undefined) return (first + second) / 2
        return this.agreement.safer === "lower" ? Math.min(first, second) : Math.max(first, second)
    }

    override ageMs(): number {
        return Math.min(this.sources()[0].ageMs(), this.sources()[1].ageMs())
    }

    /** Either probe may be the true one, so either trips a cut-off or an alarm. */
    override farthest(side: Side): number | undefined {
        const first = this.sources()[0].value()
        const second = this.sources()[1].value()
        if (first === undefined || second === undefined) return first ?? second
        return side === "above" ? Math.max(first, second) : Math.min(first, second)
    }

    override standsFor(part: Sensor): boolean {
        return part === this || this.sources().includes(part)
    }

    override expectRate(perMs: number, lateMs?: number): void {
        for (const probe of this.sources()) probe.expectRate(perMs, lateMs)
    }

    override isAgreeing(): boolean {
        return true
    }

    protected override hasSources(): boolean {
        return this.farthest("above") !== undefined
    }

    private compare(first: number, second: number): void {
        const gap = Math.abs(first - second)
        if (gap > this.agreement.within) {
            this.apartSinceMs = this.apartSinceMs ?? ds.millis()
            if (ds.millis() - this.apartSinceMs < DISAGREEMENT_LASTS_MS) return
            const probes = this.sources()
            const readings = `${probes[0].name} reads ${rounded(first)} and ${probes[1].name} ${rounded(second)} ${this.unit}`
            raiseAlert(
                this.name,
                `${readings}; the ${this.agreement.safer ?? "higher"} counts. Check both`,
                ALERT_TOPIC,
            )
        } else if (this.apartSinceMs !== undefined && gap <= AGREED_SHARE * this.agreement.within) {
            this.apartSinceMs = undefined
            settleAlert(this.name, ALERT_TOPIC)
        }
    }
}

/** @manifest */
function checkAgreeing(name: string, probes: Sensor[], options: AgreeingOptions): void {
    const isPair = probes.length === 2 && probes[0] instanceof Sensor && probes[1] instanceof Sensor
    demand(isPair && probes[0] !== probes[1], name, "needs two different sensors that are declared before it")
    demand(probes[0].unit === probes[1].unit, name, `its probes read in ${probes[0].unit} and in ${probes[1].unit}`)
    demand(options.within > 0 && options.within < Infinity, name, "within must be a positive number")
    demand(["higher", "lower"].includes(options.safer ?? "higher"), name, 'safer is "higher" or "lower"')
}

/** Two probes as one reading. A disagreement calls a person, and the safer one counts. */
export function agreeing(name: string, probes: [Sensor, Sensor], options: AgreeingOptions): Sensor {
    checkAgreeing(name, probes, options)
    return new Agreeing(name, probes, options)
}
