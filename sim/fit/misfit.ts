// How far a world is from a log.
import { type Grid, judgedOf } from "./grid"
import { freeRun, type Network } from "./network"
import { deviationOf } from "./numbers"
import { type Model, networkOf } from "./terms"

/** An error under this share of a reading's own spread is not worth a term. */
const NEGLIGIBLE = 0.001
/** However slowly the errors wander, they count as this many that are independent. */
const FEWEST_INDEPENDENT = 12
const INSIDE_OUT_COST = 1

export interface Misfit {
    /** The sum of the logarithms of the mean squares: of the errors, and of their quick part. Less is better. */
    score: number
    /** As how many independent readings the errors count. */
    independentCount: number
    /** What to multiply the errors and their quick part by, for a sum of squares that is a likelihood. */
    weights: [whole: number, quick: number]
}

function meanSquare(values: Float64Array): number {
    let sum = 0
    for (let at = 0; at < values.length; at++) sum += values[at] * values[at]
    return sum / values.length
}

/** Errors that wander slowly say less than as many that do not. The means of ever longer blocks show how much less. */
function independentCountOf(errors: Float64Array): number {
    const variance = meanSquare(errors)
    let count = errors.length
    for (let means = errors; means.length >= 2 * FEWEST_INDEPENDENT;) {
        const finer = means
        means = new Float64Array(finer.length >> 1).map((_, at) => (finer[2 * at] + finer[2 * at + 1]) / 2)
        count = Math.min(count, (means.length * variance) / meanSquare(means) || count)
    }
    return Math.max(FEWEST_INDEPENDENT, count)
}

/**
 * A light mass with a sluggish probe reads just like a heavy mass with a quick one. But its true temperature would
 * swing wildly, and that is what an audit judges.
 */
function isInsideOut({ stores, links, probes }: Network): boolean {
    return probes.some(({ lagSeconds }, body) => {
        const own = links.filter(({ a, b, output }) => output === undefined && (a === body || b === body))
        return lagSeconds * own.reduce((sum, link) => sum + link.conductance, 0) > 1.5 * stores[body].capacity
    })
}

/**
 * Weather and open doors make slow errors, and a thermostat answers them. Judged by the errors alone, the world would
 * take that answer for the output's effect. So their quick part, in which each switching shows, counts as much.
 */
export class Judge {
    readonly length: number
    private readonly cells: number[][]
    private readonly floor: number

    constructor(readonly grid: Grid) {
        const judged = grid.readings.map((_, sensor) => judgedOf(grid, sensor))
        this.cells = judged.map(values => [...values.keys()].filter(cell => !Number.isNaN(values[cell])))
        this.length = this.cells.flat().length
        this.floor = (NEGLIGIBLE * Math.min(...judged.map(deviationOf))) ** 2
    }

    errorsOf(model: Model, [whole, quick]: Misfit["weights"]): Float64Array {
        const { grid } = this
        const errors = new Float64Array(this.length)
        const pull = grid.cellSeconds / grid.swingSeconds
        let at = 0
        freeRun(networkOf(model), grid).forEach((run, sensor) => {
            const { values } = grid.readings[sensor]
            const cells = this.cells[sensor]
            for (let index = 0, slow = 0; index < cells.length; index++) {
                const error = run[cells[index]] - values[cells[index]]
                errors[at++] = whole * error + quick * (error - slow)
                slow += Math.min(1, pull * (cells[index] - (cells[index - 1] ?? -1))) * (error - slow)
            }
        })
        return errors
    }

    misfitOf(model: Model): Misfit {
        const whole = meanSquare(this.errorsOf(model, [1, 0])) + this.floor
        const quick = meanSquare(this.errorsOf(model, [0, 1])) + this.floor
        const extra = Math.max(0, Math.sqrt(whole / quick) - 1)
        const weighed = this.errorsOf(model, [1, extra])
        const independentCount = independentCountOf(weighed)
        const scale = Math.sqrt(independentCount / this.length / (meanSquare(weighed) + this.floor))
        const score = Math.log(whole) + Math.log(quick) + (isInsideOut(networkOf(model)) ? INSIDE_OUT_COST : 0)
        return { score: Number.isNaN(score) ? Infinity : score, independentCount, weights: [scale, scale * extra] }
    }
}
