// Finds the numbers of a world whose terms are given, by least squares.
import { levenbergMarquardt } from "ml-levenberg-marquardt"
import { inverse, Matrix } from "ml-matrix"
import type { Judge, Misfit } from "./misfit"
import type { Knob, Model } from "./terms"

const NUDGE = 1e-6
/** In powers of e. */
const LONGEST_STEP = 2
const DAMPING = { first: 1e-3, least: 1e-9, most: 1e3 }
/** A step that takes less than this share off the sum of squares is the last. */
const SETTLED = 3e-4

export const placesOf = (model: Model): number[] => model.flatMap(({ places }) => places)

export function withPlaces(model: Model, all: number[]): Model {
    let at = 0
    return model.map(entry => ({ ...entry, places: entry.places.map(() => all[at++]) }))
}

function dot(a: Float64Array, b: Float64Array): number {
    let sum = 0
    for (let at = 0; at < a.length; at++) sum += a[at] * b[at]
    return sum
}

class Problem {
    readonly knobs: Knob[]

    constructor(
        private readonly model: Model,
        private readonly judge: Judge,
        private readonly weights: Misfit["weights"],
    ) {
        this.knobs = model.flatMap(({ knobs }) => knobs)
    }

    /** The errors, and then each knob's distance from its guess, which holds those that the log leaves free. */
    residualsAt(places: number[]): Float64Array {
        const residuals = new Float64Array(this.judge.length + places.length)
        residuals.set(this.judge.errorsOf(withPlaces(this.model, places), this.weights))
        this.knobs.forEach(({ guess, doubt }, at) => (residuals[this.judge.length + at] = (places[at] - guess) / doubt))
        return residuals
    }

    /** By knob. */
    slopesAt(places: number[], residuals: Float64Array): Float64Array[] {
        return this.knobs.map(({ doubt, bounds }, at) => {
            const nudge = NUDGE * (bounds ? 100 : doubt)
            const slopes = this.residualsAt(places.with(at, places[at] + nudge))
            for (let row = 0; row < slopes.length; row++) slopes[row] = (slopes[row] - residuals[row]) / nudge
            return slopes
        })
    }
}

/** One damped step, which the library takes on the problem made linear, with each knob scaled by its effect. */
function stepOf(residuals: Float64Array, slopes: Float64Array[], scales: number[], damping: number): number[] {
    const row = scales.map(() => 0)
    const slopesOfRow = (index: number): number[] => {
        for (let at = 0; at < row.length; at++) row[at] = slopes[at][index] / scales[at]
        return row
    }
    const linear = (steps: number[]) => (index: number) => {
        let sum = 0
        for (let at = 0; at < steps.length; at++) sum += (steps[at] * slopes[at][index]) / scales[at]
        return sum
    }
    const data = { x: residuals.map((_, index) => index), y: residuals }
    const options = { initialValues: [...row], jacobianFunction: () => slopesOfRow, errorTolerance: 0 }
    const { parameterValues } = levenbergMarquardt(data, linear, { ...options, damping, maxIterations: 1 })
    return parameterValues.map((step, at) => -step / scales[at])
}

/** The library would also go on from a step that made things worse, and never knows that it is done. So this leads it. */
export function solve(model: Model, judge: Judge, weights: Misfit["weights"], mostSteps: number): Model {
    const problem = new Problem(model, judge, weights)
    const { knobs } = problem
    let places = placesOf(model)
    let residuals = problem.residualsAt(places)
    let scales = places.map(() => 0)
    let damping = DAMPING.first
    for (let done = 0, gain = 1; done < mostSteps && gain > SETTLED; done++) {
        const slopes = problem.slopesAt(places, residuals)
        scales = scales.map((scale, at) => Math.max(scale / 2, Math.sqrt(dot(slopes[at], slopes[at]))))
        if (!scales.every(Number.isFinite)) break
        // A knob that presses against its bound stays out of the step.
        knobs.forEach(({ bounds }, at) => {
            if (places[at] === bounds?.[dot(slopes[at], residuals) > 0 ? 0 : 1]) slopes[at].fill(0)
        })
        for (gain = 0; !(gain > 0) && damping < DAMPING.most;) {
            const steps = stepOf(residuals, slopes, scales, damping)
            const longest = Math.max(LONGEST_STEP, ...steps.map((step, at) => (knobs[at].bounds ? Math.abs(step) : 0)))
            const tried = steps.map((step, at) => {
                const [lowest, highest] = knobs[at].bounds ?? [-Infinity, Infinity]
                return Math.min(highest, Math.max(lowest, places[at] + (step * LONGEST_STEP) / longest))
            })
            const after = problem.residualsAt(tried)
            gain = 1 - dot(after, after) / dot(residuals, residuals)
            if (gain > 0) [places, residuals] = [tried, after]
            damping = gain > 0 ? Math.max(DAMPING.least, damping / 10) : damping * 10
        }
    }
    return withPlaces(model, places)
}

/** Of the knobs' places. */
export function covarianceOf(model: Model, judge: Judge): Matrix {
    const problem = new Problem(model, judge, judge.misfitOf(model).weights)
    const places = placesOf(model)
    const slopes = problem.slopesAt(places, problem.residualsAt(places))
    return inverse(new Matrix(slopes.map(a => slopes.map(b => dot(a, b)))))
}
