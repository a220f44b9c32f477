// A reading that is worked out from others. It has no part and needs no actor: its sources' actors keep it fresh.
import { demand, StartError, toError } from "../kernel/errors"
import { Sensor, Watcher } from "./sensor"
import { checkSensorOptions } from "./sensor-options"

/** Which readings a derived one is made from, and how. */
export interface DerivedOptions {
    /** One to six sensors. */
    from: Sensor[]
    unit: string
    /** A result outside it is not believed. */
    range: [lowest: number, highest: number]
    /** Gets a reading for each of `from`, in that order. It may read settings too. */
    compute: (a: number, b: number, c: number, d: number, e: number, f: number) => number
}

const MOST_SOURCES = 6

/** @devsWhenUsed */
export class Derived extends Sensor implements Watcher {
    constructor(
        name: string,
        private readonly recipe: DerivedOptions,
    ) {
        // Its sources have been checked for jumps and stillness already.
        super(name, { unit: recipe.unit, range: recipe.range, stuckAfterMs: Infinity })
        for (const source of recipe.from) source.watch(this)
    }

    override value(): number | undefined {
        return this.hasSources() ? this.ownValue() : undefined
    }

    override ageMs(): number {
        let oldestMs = 0
        for (const source of this.recipe.from) oldestMs = Math.max(oldestMs, source.ageMs())
        return oldestMs
    }

    override pace(factor: number): void {
        for (const source of this.recipe.from) source.pace(factor)
    }

    override wire(): void {
        throw new StartError(`${this.name}: is made of other sensors; wire those instead`)
    }

    /** Listing it among the inputs does no harm. @internal */
    override init(): void {}

    /** @internal */
    look(): void {
        // An absent source has an alert of its own.
        if (!this.hasSources()) {
            this.expire()
            return this.tellOfChange()
        }
        let reading: number
        let problem: string
        try {
            reading = this.computeFrom(this.recipe.from.map(source => source.value()))
            problem = this.outOfRange(reading)
        } catch (thrown) {
            // This is a source's actor, which must not crash for it.
            problem = `fails (${toError(thrown).message})`
        }
        if (problem) {
            this.expire()
            return this.reject(problem)
        }
        // Only so that its step and its noise are learned.
        this.implausible(reading)
        this.accept(reading, Infinity)
    }

    /** @internal */
    computeFrom(values: number[]): number {
        return this.recipe.compute(values[0], values[1], values[2], values[3], values[4], values[5])
    }

    /** @internal */
    override sources(): Sensor[] {
        return this.recipe.from
    }

    /** @internal */
    override standsFor(part: Sensor): boolean {
        const from = this.recipe.from
        return part === this || (from.length === 1 && from[0].standsFor(part))
    }

    /** @internal */
    isAgreeing(): boolean {
        return false
    }

    protected hasSources(): boolean {
        for (const source of this.recipe.from) if (source.value() === undefined) return false
        return true
    }
}

/** @manifest */
function checkDerived(name: string, recipe: DerivedOptions): void {
    const from = recipe.from
    demand(from.length >= 1 && from.length <= MOST_SOURCES, name, `from needs 1 to ${MOST_SOURCES} sensors`)
    for (const source of from) demand(source instanceof Sensor, name, "needs sensors that are declared before it")
    checkSensorOptions(name, { unit: recipe.unit, range: recipe.range })
}

/** A reading made from others, such as a difference. It is absent when one of them is, and serves as any sensor does. */
export function derived(name: string, options: DerivedOptions): Sensor {
    checkDerived(name, options)
    return new Derived(name, options)
}
