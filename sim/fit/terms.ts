// What a fitted world may be made of. A term is one thing that it has or has not, with the numbers to be found.
import type { Grid } from "./grid"
import { type Network, ROOM } from "./network"
import { deviationOf, meanOf, rangeOf } from "./numbers"

export interface Knob {
    /** Where a search begins, and where it stays if the log says nothing. */
    guess: number
    /** How far from the guess it is likely to be. */
    doubt: number
    /** It is found as its logarithm, between these. */
    bounds?: [lowest: number, highest: number]
}

export interface Term {
    /** Several ways to begin, each with a knob for each of its numbers. */
    starts: Knob[][]
    /** `always` is in every world, `first` is in the first that is tried, and `later` has to earn its place. */
    when: "always" | "first" | "later"
    needs?: Term
    /** Set where the term is a way for this output to act: by what it feeds in, or as a link. */
    action?: { output: number; isLink: boolean }
    add(network: Network, values: number[]): void
}

/** The terms of a world, in the order of the menu. `places` are the knobs' values, or the logarithms of those. */
export type Model = { term: Term; knobs: Knob[]; places: number[] }[]

const USUAL_ROOM = { celsius: 20, doubt: 6, swing: 3 }
/** A shorter log does not show a daily cycle. */
const SHORTEST_CYCLE_SECONDS = 8 * 3600
/** A tank has an end where this share of its readings lie, within that share of their spread. */
const AT_END = { share: 0.1, width: 0.03 }
/** In powers of e. */
const WIDE = 3

const linear = (guess: number, doubt: number): Knob => ({ guess, doubt })

function positive(guess: number, lowest: number, highest: number): Knob {
    const bounds: Knob["bounds"] = [Math.log(lowest), Math.log(highest)]
    return { guess: Math.log(Math.min(highest, Math.max(lowest, guess))), doubt: WIDE, bounds }
}

export function networkOf(model: Model): Network {
    const network: Network = { stores: [], links: [], feeds: [], probes: [], room: { mean: 0, sine: 0, cosine: 0 } }
    for (const { term, knobs, places } of model) {
        term.add(
            network,
            places.map((place, at) => (knobs[at].bounds ? Math.exp(place) : place)),
        )
    }
    return network
}

/** The terms that heat and water have in common, for one log. */
class Menu {
    readonly terms: Term[] = []
    readonly spanSeconds: number

    constructor(readonly grid: Grid) {
        this.spanSeconds = grid.count * grid.cellSeconds
    }

    offer(when: Term["when"], starts: Knob[][], add: Term["add"], more?: Pick<Term, "needs" | "action">): Term {
        this.terms.push({ when, starts, add, ...more })
        return this.terms.at(-1)!
    }

    /** A time constant. One much shorter than a cell cannot be seen, and would slow the simulator. */
    time(guessSeconds: number): Knob {
        return positive(guessSeconds, this.grid.cellSeconds / 4, 300 * this.spanSeconds)
    }

    spread(body: number): number {
        const [lowest, highest] = rangeOf(this.grid.readings[body].values)
        return highest - lowest
    }

    /** A change of the reading in each second, of either sign and nearly any size. */
    slope(body: number): Knob {
        return linear(0, (3 * this.spread(body)) / this.grid.cellSeconds)
    }

    body(body: number): void {
        const start = linear(
            this.grid.readings[body].values.find(value => !Number.isNaN(value))!,
            this.spread(body),
        )
        const knobs = body === 0 ? [start] : [start, positive(1, 1e-3, 1e3)]
        this.offer("always", [knobs], ({ stores, probes }, [start, capacity = 1]) => {
            stores.push({ role: "body", body, capacity, start })
            probes.push({ lagSeconds: 0, delaySeconds: 0 })
        })
    }

    /** With an output, it is a fan or a circulating pump. */
    link(when: Term["when"], a: number, b: number, output?: number): void {
        const shares = when === "always" ? [0.1, 0.03, 1, 0.005] : [0.1]
        const starts = shares.map(share => [this.time(share * this.spanSeconds)])
        const add: Term["add"] = ({ stores, links }, [seconds]) => {
            const capacity = 1 / (1 / stores[a].capacity + (b === ROOM ? 0 : 1 / stores[b].capacity))
            links.push({ a, b, conductance: capacity / seconds, output })
        }
        this.offer(when, starts, add, { action: output === undefined ? undefined : { output, isLink: true } })
    }

    /** With no output, it is steady. */
    feed(when: Term["when"], into: number, output?: number): Term {
        const add: Term["add"] = ({ stores, feeds }, [slope]) => {
            feeds.push({ into, rate: slope * stores[into].capacity, output })
        }
        const action = output === undefined ? undefined : { output, isLink: false }
        return this.offer(when, [[this.slope(into)]], add, { action })
    }

    probe(body: number): void {
        const { swingSeconds, cellSeconds } = this.grid
        const lags = [0.1, 1, 0.3, 0.5].map(share => [this.time(share * swingSeconds)])
        this.offer("first", lags, ({ probes }, [seconds]) => void (probes[body].lagSeconds = seconds))
        const delay = positive(swingSeconds / 20, cellSeconds / 20, this.spanSeconds / 10)
        this.offer("later", [[delay]], ({ probes }, [seconds]) => void (probes[body].delaySeconds = seconds))
    }

    /** A mass with no probe, which follows a body in so many seconds. An element takes an output's heat first. */
    hidden(body: number, guesses: [share: number, seconds: number][], output?: number, needs?: Term): void {
        const apart = linear(0, this.spread(body) / 8)
        const starts = guesses.map(([share, seconds]) => [positive(share, 1e-3, 1e3), this.time(seconds), apart])
        const add: Term["add"] = ({ stores, links, feeds }, [share, seconds, apart]) => {
            const [capacity, start] = [share * stores[body].capacity, stores[body].start + apart]
            const a = stores.push({ role: needs ? "element" : "bulk", body, output, capacity, start }) - 1
            links.push({ a, b: body, conductance: capacity / (1 + share) / seconds })
            if (needs) feeds.find(feed => feed.into === body && feed.output === output)!.into = a
        }
        this.offer("later", starts, add, { needs })
    }
}

/** A log that begins far from where it then stays has most likely begun at the room's temperature. */
function roomGuessOf({ readings: [{ values }] }: Grid): Knob {
    const { celsius, doubt } = USUAL_ROOM
    const first = values.find(value => !Number.isNaN(value))!
    const isApart = Math.abs(first - meanOf(values)) > 2 * deviationOf(values)
    return isApart && Math.abs(first - celsius) < 3 * doubt ? linear(first, doubt / 3) : linear(celsius, doubt)
}

/** `mayLink` says whether an output could be a fan or a circulating pump. */
export function heatTerms(grid: Grid, mayLink: (output: number) => boolean): Term[] {
    const menu = new Menu(grid)
    const { swingSeconds } = grid
    const [bodies, outputs] = [[...grid.readings.keys()], [...grid.levels.keys()]]
    for (const body of bodies) menu.body(body)
    if (!grid.room) {
        const { swing } = USUAL_ROOM
        menu.offer("always", [[roomGuessOf(grid)]], ({ room }, [mean]) => void (room.mean = mean))
        const cycle: Term["add"] = ({ room }, [sine, cosine]) => void Object.assign(room, { sine, cosine })
        if (menu.spanSeconds > SHORTEST_CYCLE_SECONDS)
            menu.offer("later", [[linear(0, swing), linear(0, swing)]], cycle)
    }
    for (const body of bodies) {
        menu.link("always", body, ROOM)
        menu.probe(body)
        for (const other of bodies.slice(0, body)) menu.link("first", other, body)
        if (grid.room || body > 0) menu.feed("later", body)
        for (const output of outputs) {
            menu.hidden(body, [[0.05, swingSeconds / 8]], output, menu.feed("first", body, output))
            if (!mayLink(output)) continue
            for (const other of [ROOM, ...bodies.slice(0, body)]) menu.link("later", body, other, output)
        }
        menu.hidden(body, [
            [0.5, swingSeconds],
            [2, menu.spanSeconds / 10],
        ])
    }
    return menu.terms
}

/** For one sensor. `max` is the end of its range, if that is known. */
export function tankTerms(grid: Grid, max?: number): Term[] {
    const menu = new Menu(grid)
    const [lowest, highest] = rangeOf(grid.readings[0].values)
    // Noise takes a per cent a little over its top.
    const top = max ?? 100
    const full = highest <= 1.03 * top ? top : 1.25 * highest
    menu.body(0)
    menu.offer("always", [[]], network => {
        network.room.mean = Math.min(0, lowest)
        network.brim = { empty: network.room.mean, full }
    })
    // Ends at a pump's switching points would tidy the run up, and make a tank that can never run over or dry.
    const end = (guess: number, add: Term["add"]): void => {
        const known = grid.readings[0].values.filter(value => !Number.isNaN(value))
        const near = known.filter(value => Math.abs(value - guess) < AT_END.width * (highest - lowest))
        if (near.length > AT_END.share * known.length)
            menu.offer("later", [[linear(guess, (highest - lowest) / 10)]], add)
    }
    end(highest, ({ brim }, [value]) => void (brim!.full = value))
    end(lowest, ({ brim, room }, [value]) => void (brim!.empty = room.mean = value))
    menu.link("first", 0, ROOM)
    menu.probe(0)
    menu.feed("first", 0)
    for (const output of grid.levels.keys()) menu.feed("first", 0, output)
    return menu.terms
}
