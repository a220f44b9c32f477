// Finds the simplest world that explains a log: a term is added if it earns its place, and dropped if it does not.
import type { Grid } from "./grid"
import { Judge, type Misfit } from "./misfit"
import { placesOf, solve } from "./solve"
import type { Model, Term } from "./terms"

interface Trial extends Misfit {
    model: Model
}

export interface Found {
    model: Model
    judge: Judge
    /** Richer worlds that explain the log no worse. Where they foretell something else, the log has not settled it. */
    rivals: Model[]
}

const STEPS = { glance: 5, thorough: 30 }
const MOST_ROUNDS = 3
/** What each number of a term must take off the score: `evidence` over the independent readings, within bounds. */
const PRICE = { evidence: 16, least: 0.02, most: 0.15 }

class Search {
    readonly judge: Judge
    best!: Trial
    rivals: Model[] = []

    constructor(
        grid: Grid,
        private readonly menu: Term[],
    ) {
        this.judge = new Judge(grid)
    }

    begin(): void {
        const terms = this.menu.filter(({ when }) => when !== "later")
        const trials = [0, 1, 2, 3].map(way => {
            const guessed = terms.map(term => entryOf(term, way % term.starts.length))
            const { model } = this.solved(guessed, STEPS.glance, this.judge.misfitOf(guessed))
            // At first each output feeds every body. It is left only where it does most.
            const isOutdone = ({ term, places }: Model[number]): boolean =>
                model.some(other => shareOutput(term, other.term) && Math.abs(other.places[0]) > Math.abs(places[0]))
            const plain = model.filter(entry => !isOutdone(entry))
            return this.polished({ model: plain, ...this.judge.misfitOf(plain) })
        })
        this.best = bestOf(trials)
    }

    refine(): void {
        for (let round = 0; round < MOST_ROUNDS; round++) {
            const hasGrown = this.grow()
            if (!hasGrown && round > 0) break
            this.prune()
        }
    }

    /** Whether it is better than the best so far. */
    adopt(model: Model): boolean {
        const trial = this.polished({ model, ...this.judge.misfitOf(model) })
        const isBetter = profitOf(trial, this.best) > 0
        if (isBetter) this.best = trial
        return isBetter
    }

    /** Whether it added any. */
    private grow(): boolean {
        const before = this.best
        const isOpen = (term: Term): boolean => !this.has(term) && (!term.needs || this.has(term.needs))
        const trials = this.menu
            .filter(isOpen)
            .map(term => ({ term, trial: this.glanceWith(term) }))
            .sort((a, b) => profitOf(b.trial, before) - profitOf(a.trial, before))
        this.rivals = []
        for (const { term, trial: glanced } of trials) {
            if (!isOpen(term)) continue
            // A few steps may not show all that a term is worth.
            if (before.score - glanced.score < priceOf(glanced, before) / 4) {
                if (glanced.score < before.score) this.rivals.push(glanced.model)
                continue
            }
            const trial = this.polished(this.best === before ? glanced : this.glanceWith(term))
            if (profitOf(trial, this.best) > 0) this.best = trial
            else this.rivals.push(trial.model)
        }
        return this.best !== before
    }

    private prune(): void {
        for (const term of this.menu.toReversed()) {
            if (term.when === "always" || !this.has(term)) continue
            const glanced = this.solved(
                this.without(each => each === term),
                STEPS.glance,
            )
            if (glanced.score - this.best.score > 10 * priceOf(this.best, glanced)) continue
            const trial = this.polished(glanced)
            if (profitOf(this.best, trial) <= 0) this.best = trial
        }
    }

    private has(term: Term): boolean {
        return this.best.model.some(entry => entry.term === term)
    }

    private without(isGone: (term: Term) => boolean): Model {
        return this.best.model.filter(({ term }) => !isGone(term) && !(term.needs && isGone(term.needs)))
    }

    /** An output may feed several bodies, but it is no link as well. */
    private glanceWith(term: Term): Trial {
        const kept = this.without(other => shareOutput(term, other) && (term.action!.isLink || other.action!.isLink))
        const trials = term.starts.map((_, way) => {
            const model = [...kept, entryOf(term, way)]
            model.sort((a, b) => this.menu.indexOf(a.term) - this.menu.indexOf(b.term))
            return this.solved(model, STEPS.glance)
        })
        return bestOf(trials)
    }

    private solved(start: Model, mostSteps: number, { weights }: Misfit = this.best): Trial {
        const model = solve(start, this.judge, weights, mostSteps)
        return { model, ...this.judge.misfitOf(model) }
    }

    /** The weights follow from the errors, so they are set anew until those stop falling. */
    private polished(trial: Trial): Trial {
        const next = this.solved(trial.model, STEPS.thorough, trial)
        return next.score < trial.score - PRICE.most ? this.polished(next) : bestOf([next, trial])
    }
}

function entryOf(term: Term, way: number): Model[number] {
    const knobs = term.starts[way]
    return { term, knobs, places: knobs.map(({ guess }) => guess) }
}

/** Whether they are two ways for one output to act. */
function shareOutput(a: Term, b: Term): boolean {
    return a !== b && a.action !== undefined && a.action.output === b.action?.output
}

/** An output that feeds a second body can mimic much, and is seldom true, so that counts as several numbers. */
function sizeOf(model: Model): number {
    const seconds = model.filter((entry, at) => model.slice(0, at).some(({ term }) => shareOutput(term, entry.term)))
    return placesOf(model).length + 3 * seconds.length
}

function bestOf(trials: Trial[]): Trial {
    return trials.reduce((best, trial) => (trial.score < best.score ? trial : best))
}

function priceOf(richer: Trial, plainer: Trial): number {
    const each = Math.min(PRICE.most, Math.max(PRICE.least, PRICE.evidence / richer.independentCount))
    return each * Math.max(0.5, sizeOf(richer.model) - sizeOf(plainer.model))
}

function profitOf(richer: Trial, plainer: Trial): number {
    return plainer.score - richer.score - priceOf(richer, plainer)
}

/** A search can stop in a hollow. `hint` is a world from the same menu that was found by another way. */
export function search(grid: Grid, menu: Term[], hint?: Model): Found {
    const search = new Search(grid, menu)
    search.begin()
    search.refine()
    if (hint && search.adopt(hint)) search.refine()
    return { model: search.best.model, judge: search.judge, rivals: search.rivals }
}
