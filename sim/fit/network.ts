// A described world as linear equations, which run a log in a millisecond. A tank is a mass in a room at its `empty`.
import { exponential } from "./exponential"
import type { Grid } from "./grid"

/** In a link, in place of a store. */
export const ROOM = -1

export interface Store {
    /** A body has the probe. An element lies between an output and a body. A bulk only follows its body. */
    role: "body" | "element" | "bulk"
    /** The body that it is, or belongs to. */
    body: number
    output?: number
    capacity: number
    start: number
}

/** Only ratios of capacities, conductances and rates matter. The first stores are the sensors' bodies, in order. */
export interface Network {
    stores: Store[]
    /** One with an `output` acts as that works; the others always do. */
    links: { a: number; b: number; conductance: number; output?: number }[]
    feeds: { into: number; rate: number; output?: number }[]
    probes: { lagSeconds: number; delaySeconds: number }[]
    /** A daily cycle, for a log that has no room of its own. */
    room: { mean: number; sine: number; cosine: number }
    /** The ends of a tank. */
    brim?: { empty: number; full: number }
}

const RADIANS_PER_SECOND = (2 * Math.PI) / 86_400
/** The share of its error that a guided run takes up at each reading. */
const GUIDANCE = 0.5

export function roomAt({ room }: Network, seconds: number): number {
    const angle = RADIANS_PER_SECOND * seconds
    return room.mean + room.sine * Math.sin(angle) + room.cosine * Math.cos(angle)
}

/** The values of one moment are, in order: the stores, the lagging probes, the room, a steady 1, and the outputs. */
class Equations {
    /** By sensor, the place of what it sees. */
    readonly seen: number[]
    readonly stateCount: number
    readonly width: number

    constructor(
        private readonly network: Network,
        private readonly grid: Grid,
    ) {
        let count = network.stores.length
        this.seen = network.probes.map(({ lagSeconds }, body) => (lagSeconds > 0 ? count++ : body))
        this.stateCount = count
        this.width = count + 2 + grid.levels.length
    }

    /** Row by row, what a cell makes of the values. `linking` is an output whose links act. */
    stepOf(linking?: number): Float64Array {
        const { stores, links, feeds, probes } = this.network
        const { stateCount, width } = this
        const slopes = new Float64Array(width * width)
        const add = (row: number, column: number, rate: number): number =>
            (slopes[row * width + column] += rate * this.grid.cellSeconds)
        const follow = (row: number, leader: number, rate: number): void => {
            add(row, leader === ROOM ? stateCount : leader, rate)
            add(row, row, -rate)
        }
        for (const { a, b, conductance, output } of links) {
            if (output !== undefined && output !== linking) continue
            follow(a, b, conductance / stores[a].capacity)
            if (b !== ROOM) follow(b, a, conductance / stores[b].capacity)
        }
        for (const { into, rate, output = -1 } of feeds)
            add(into, stateCount + 2 + output, rate / stores[into].capacity)
        probes.forEach(({ lagSeconds }, body) => lagSeconds > 0 && follow(this.seen[body], body, 1 / lagSeconds))
        return exponential(slopes, width)
    }
}

function addProduct(sums: Float64Array, matrix: Float64Array, values: Float64Array, weight: number): void {
    for (let row = 0, at = 0; row < sums.length; row++) {
        let sum = 0
        for (let column = 0; column < values.length; column++) sum += matrix[at++] * values[column]
        sums[row] += weight * sum
    }
}

/** The world under the log's outputs: by sensor, what it would read in each cell, at the time of the real reading. */
export function freeRun(network: Network, grid: Grid): Float64Array[] {
    const { stores, probes, brim } = network
    const { count, cellSeconds, levels, readings, isGuided } = grid
    const equations = new Equations(network, grid)
    const { seen, stateCount } = equations
    const step = equations.stepOf()
    const linking = [...new Set(network.links.flatMap(({ output }) => output ?? []))].map(output => ({
        levels: levels[output],
        change: equations.stepOf(output).map((value, at) => value - step[at]),
    }))
    const isSteady = network.room.sine === 0 && network.room.cosine === 0

    const now = new Float64Array(equations.width)
    const next = new Float64Array(stateCount)
    stores.forEach(({ start }, index) => (now[index] = start))
    seen.forEach((place, body) => (now[place] = now[body]))
    now[stateCount] = network.room.mean
    now[stateCount + 1] = 1
    const pasts = seen.map(place => new Float64Array(count + 2).fill(now[place], 0, 1))
    const results = seen.map(() => new Float64Array(count))

    for (let cell = 0; cell < count; cell++) {
        if (grid.room) now[stateCount] = grid.room[cell]
        else if (!isSteady) now[stateCount] = roomAt(network, grid.fromSeconds + (cell + 0.5) * cellSeconds)
        for (let output = 0; output < levels.length; output++) now[stateCount + 2 + output] = levels[output][cell]
        for (let row = 0; row < stateCount; row++) next[row] = 0
        addProduct(next, step, now, 1)
        for (const { levels, change } of linking) if (levels[cell] > 0) addProduct(next, change, now, levels[cell])
        for (let row = 0; row < stateCount; row++) now[row] = next[row]
        if (brim) now[0] = Math.min(brim.full, Math.max(brim.empty, now[0]))

        for (let body = 0; body < seen.length; body++) {
            const past = pasts[body]
            const share = readings[body].shares[cell]
            past[cell + 1] = now[seen[body]]
            const place = Math.max(0, cell + (share >= 0 ? share : 1) - probes[body].delaySeconds / cellSeconds)
            const before = Math.floor(place)
            results[body][cell] = past[before] + (place - before) * (past[before + 1] - past[before])
            if (!isGuided[cell] || !(share >= 0)) continue
            const nudge = GUIDANCE * (readings[body].values[cell] - results[body][cell])
            for (let at = before; at <= cell + 1; at++) past[at] += nudge
            now[seen[body]] += nudge
            if (seen[body] !== body) now[body] += nudge
        }
    }
    return results
}
