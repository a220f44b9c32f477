// Runs a world that a scenario describes.
import { HOUR_MS, SECOND_MS } from "../../../support/duration"
import { suggest } from "../../../support/input-error"
import { AIR_JOULES_PER_M3_K } from "../air"
import type { Outdoors, Weather } from "../climates"
import type { Figure, World } from "../world"
import { Mover } from "./mover"
import { Probe, type Quantity } from "./probe"
import type { Description, Effect, ProbeOptions, Upset } from "./schema"
import { Air, Mass, settled, Stock, Tank } from "./stores"

type Path = (string | number)[]
/** Throws a complaint about the key at this path. */
export type Refuse = (path: Path, cause: string) => never
/** Acts for so long at a level from 0 to 1, and gives the litres that it moved. */
type Flow = (seconds: number, level: number) => number | void

const DEFAULT_ROOM = { mean: 20, swing: 0, humidity: 45 }
const HALF_FULL_PERCENT = 50
const FULL_SUN_WATTS_PER_M2 = 1000
const DAY_SECONDS = 86_400
/** Flows act one after another, which is exact enough in steps of a share of the fastest mass's time constant. */
const STEP = { share: 0.05, shortestSeconds: 0.1, longestSeconds: 2 }

export class DescribedWorld implements World {
    readonly breakable: string[]

    private readonly room = new Air(new Mass(Infinity, 0), Infinity, 0)
    private readonly masses = new Map([
        ["room", this.room.mass],
        ["outdoors", new Mass(Infinity, 0)],
    ])
    private readonly airs = new Map([["room", this.room]])
    private readonly tanks = new Map<string, Tank>()
    private readonly stocks = new Map<string, Stock>()
    private readonly movers = new Map<string, Mover>()
    private readonly steady: Flow[] = []
    private readonly outputs = new Map<string, { flows: Flow[]; litresPerMinute: number }>()
    private readonly upsets: { upset: Upset; flow: Flow }[]
    private readonly breaks = new Map<string, Flow[]>()
    private readonly broken = new Set<string>()
    private readonly probes = new Map<string, Probe>()
    /** By mass, the W/K of all that can be linked to it. */
    private readonly conductances = new Map<Mass, number>()
    private readonly stepSeconds: number
    private outdoors!: Outdoors
    private levels: Readonly<Record<string, number>> = {}
    private seconds = 0

    constructor(
        private readonly description: Description,
        private readonly weather: Weather,
        readonly notes: readonly string[],
        private readonly refuse: Refuse,
    ) {
        const { links = [], outputs = {}, upsets = [], breaks = {}, sensors = {} } = description
        const flowsOf = (effects: Effect[], path: Path): Flow[] =>
            effects.map((each, at) => this.flowOf(each, [...path, at]))
        this.lookOutside()
        this.addStores()
        this.addStocksAndMovers()
        this.steady.push(...links.map((link, index) => this.flowOf({ link }, ["links", index])))
        for (const [name, effects] of Object.entries(outputs)) {
            this.outputs.set(name, { flows: flowsOf(effects, ["outputs", name]), litresPerMinute: 0 })
        }
        this.upsets = upsets.map((upset, index) => ({ upset, flow: this.flowOf(upset, ["upsets", index]) }))
        for (const [name, effects] of Object.entries(breaks)) this.breaks.set(name, flowsOf(effects, ["breaks", name]))
        this.breakable = [...new Set([...this.breaks.keys(), ...this.movers.keys()])]
        for (const [name, options] of Object.entries(sensors)) {
            this.probes.set(name, new Probe(this.quantityOf(options, ["sensors", name]), options))
        }
        const fastestSeconds = Math.min(...[...this.conductances].map(([mass, total]) => mass.joulesPerKelvin / total))
        this.stepSeconds = Math.min(STEP.longestSeconds, Math.max(STEP.shortestSeconds, STEP.share * fastestSeconds))
    }

    step(seconds: number, levels: Readonly<Record<string, number>>): void {
        this.levels = levels
        const count = Math.ceil(seconds / this.stepSeconds)
        for (let done = 0; done < count; done++) this.advance(seconds / count)
    }

    read(): Record<string, number> {
        return Object.fromEntries([...this.probes].map(([name, probe]) => [name, probe.read()]))
    }

    surroundings(): Record<string, number> {
        return Object.fromEntries([...this.probes].map(([name, probe]) => [name, probe.readDisplaced()]))
    }

    positions(): Record<string, number> {
        return Object.fromEntries([...this.movers].map(([name, { position }]) => [name, position]))
    }

    breakPart(name: string): void {
        this.broken.add(name)
    }

    repair(name: string): void {
        this.broken.delete(name)
    }

    summary(): Record<string, Figure> {
        const spilt = [...this.tanks].map(([name, { spiltLitres }]) => [
            `${name}SpiltLitres`,
            { label: `${name} ran over by`, value: Math.round(100 * spiltLitres) / 100, unit: "L" },
        ])
        return Object.fromEntries(spilt)
    }

    private advance(seconds: number): void {
        const { levels } = this
        for (const [name, mover] of this.movers) mover.isJammed = this.broken.has(name)
        for (const { upset, flow } of this.upsets) {
            const activeSeconds = secondsOf(upset, this.seconds + seconds) - secondsOf(upset, this.seconds)
            if (activeSeconds > 0) flow(activeSeconds, 1)
        }
        for (const name of this.broken) for (const flow of this.breaks.get(name) ?? []) flow(seconds, 1)
        for (const [name, output] of this.outputs) {
            let litres = 0
            if (levels[name] > 0) for (const flow of output.flows) litres += flow(seconds, levels[name]) ?? 0
            output.litresPerMinute = (60 * litres) / seconds
        }
        for (const flow of this.steady) flow(seconds, 1)
        this.seconds += seconds
        this.lookOutside()
        for (const probe of this.probes.values()) probe.follow(seconds, this.seconds)
    }

    private lookOutside(): void {
        const { room } = this.description
        const outdoors = (this.outdoors = this.weather(this.seconds))
        const given = room === "outdoors" ? { mean: outdoors.temperature, humidity: outdoors.humidity } : room
        const { mean, swing, humidity, recorded, every: everyMs = HOUR_MS } = { ...DEFAULT_ROOM, ...given }
        const usual = recorded ? along(recorded, (this.seconds * SECOND_MS) / everyMs) : mean
        this.masses.get("outdoors")!.celsius = outdoors.temperature
        this.room.mass.celsius = usual + swing * Math.sin((2 * Math.PI * this.seconds) / DAY_SECONDS)
        this.room.setHumidity(humidity)
    }

    private addStores(): void {
        const { masses = {}, air = {}, tanks = {}, start: allStart = this.room.mass.celsius } = this.description
        for (const [name, { joulesPerKelvin = Infinity, start = allStart }] of Object.entries(masses)) {
            if (this.masses.has(name)) this.refuse(["masses", name], `"${name}" is there already; choose another name`)
            this.masses.set(name, new Mass(joulesPerKelvin, start))
        }
        for (const [name, { m3, m3PerHour = 0, start = this.room.humidityPercent() }] of Object.entries(air)) {
            if (name === "room") this.refuse(["air", name], 'give the room its "humidity" under "room"')
            const inside = new Air(this.find("mass", this.masses, name, ["air", name]), m3, start)
            this.airs.set(name, inside)
            this.steady.push(seconds => inside.exchange(this.room, (m3PerHour * seconds) / 3600))
        }
        for (const [name, { litres, start = HALF_FULL_PERCENT, drains: drainsMs }] of Object.entries(tanks)) {
            const tank = new Tank(litres, (litres * start) / 100)
            this.tanks.set(name, tank)
            if (drainsMs)
                this.steady.push(seconds => tank.take(tank.litres * settled((seconds * SECOND_MS) / drainsMs)))
        }
    }

    private addStocksAndMovers(): void {
        const { quantities = {}, movers = {} } = this.description
        for (const [name, { outside, start = outside, changesPerHour = 0 }] of Object.entries(quantities)) {
            const stock = new Stock(start, outside)
            this.stocks.set(name, stock)
            this.steady.push(seconds => stock.exchange((changesPerHour * seconds) / 3600))
        }
        for (const [name, { travel: travelMs, start = 0 }] of Object.entries(movers)) {
            this.movers.set(name, new Mover(travelMs / SECOND_MS, start / 100))
        }
    }

    private flowOf(effect: Effect, path: Path): Flow {
        const act = this.actionOf(effect, path)
        const share = effect.while === undefined ? () => 1 : this.shareOf(effect.while, [...path, "while"])
        return (seconds, level) =>
            act(seconds * level * share() * (effect.bySun ? this.outdoors.sun / FULL_SUN_WATTS_PER_M2 : 1))
    }

    /** How far a mover is open, or how hard an output works. */
    private shareOf(name: string, path: Path): () => number {
        const mover = this.movers.get(name)
        if (mover) return () => mover.position
        const known = [...Object.keys(this.description.outputs ?? {}), ...this.movers.keys()]
        if (!known.includes(name))
            this.refuse(path, `the world has no output or mover "${name}"; ${suggest(name, known)}`)
        return () => this.levels[name] ?? 0
    }

    /** What the effect does in so many seconds at full strength. */
    private actionOf(effect: Effect, path: Path): (seconds: number) => number | void {
        const { into = "", from, watts, link, gramsPerHour, m3PerHour, litresPerMinute = 0 } = effect
        const intoPath = [...path, "into"]
        if (link) {
            const [a, b] = [link[0], link[1]].map(name => this.find("mass", this.masses, name, [...path, "link"]))
            return this.linking(a, b, link[2])
        }
        for (const [key, way] of [
            ["opens", 1],
            ["closes", -1],
        ] as const) {
            if (effect[key] === undefined) continue
            const mover = this.find("mover", this.movers, effect[key], [...path, key])
            return seconds => mover.move(way * seconds)
        }
        if (effect.perHour !== undefined || effect.changesPerHour !== undefined) {
            const stock = this.find("quantity", this.stocks, into, intoPath)
            return seconds => {
                stock.value += ((effect.perHour ?? 0) * seconds) / 3600
                stock.exchange(((effect.changesPerHour ?? 0) * seconds) / 3600)
            }
        }
        if (watts !== undefined) {
            const mass = this.find("mass", this.masses, into, intoPath)
            if (mass.joulesPerKelvin === Infinity)
                this.refuse(intoPath, `"${into}" keeps its temperature; heat a mass with joulesPerKelvin`)
            return seconds => mass.heat(watts * seconds)
        }
        if (gramsPerHour !== undefined || m3PerHour !== undefined) {
            if (into === "room") this.refuse(intoPath, 'the room keeps its humidity; name a mass that is under "air"')
            const air = this.find("air", this.airs, into, intoPath)
            if (gramsPerHour !== undefined) return seconds => air.moisten((gramsPerHour * seconds) / 3600)
            const m3PerSecond = m3PerHour! / 3600
            const conduct = this.linking(air.mass, this.room.mass, AIR_JOULES_PER_M3_K * m3PerSecond)
            return seconds => {
                conduct(seconds)
                air.exchange(this.room, m3PerSecond * seconds)
            }
        }
        const source = from === undefined ? undefined : this.find("tank", this.tanks, from, [...path, "from"])
        const sink = into ? this.find("tank", this.tanks, into, intoPath) : undefined
        return seconds => {
            const wantedLitres = (litresPerMinute * seconds) / 60
            const litres = source?.take(wantedLitres) ?? wantedLitres
            sink?.fill(litres)
            return litres
        }
    }

    private linking(a: Mass, b: Mass, wattsPerKelvin: number): (seconds: number) => void {
        for (const mass of [a, b]) this.conductances.set(mass, (this.conductances.get(mass) ?? 0) + wattsPerKelvin)
        return seconds => a.conduct(b, wattsPerKelvin, seconds)
    }

    private quantityOf(options: ProbeOptions, path: Path): Quantity {
        const { room } = this
        const {
            humidityIn,
            levelIn,
            flowOf,
            follows,
            empty = 0,
            full = options.sun ? FULL_SUN_WATTS_PER_M2 : 100,
        } = options
        const scaled = (share: () => number): Quantity => ({
            now: () => empty + (full - empty) * share(),
            around: () => empty,
        })
        if (options.in !== undefined) {
            const mass = this.find("mass", this.masses, options.in, [...path, "in"])
            return { now: () => mass.celsius, around: () => room.mass.celsius }
        }
        if (humidityIn !== undefined) {
            const air = this.find("air", this.airs, humidityIn, [...path, "humidityIn"])
            return { now: () => air.humidityPercent(), around: () => room.humidityPercent() }
        }
        if (levelIn !== undefined) {
            const tank = this.find("tank", this.tanks, levelIn, [...path, "levelIn"])
            return scaled(() => tank.litres / tank.fullLitres)
        }
        if (flowOf !== undefined) {
            const outputs = flowOf.map(name => this.find("output", this.outputs, name, [...path, "flowOf"]))
            return { now: () => outputs.reduce((sum, output) => sum + output.litresPerMinute, 0), around: () => 0 }
        }
        if (options.quantity !== undefined) {
            const stock = this.find("quantity", this.stocks, options.quantity, [...path, "quantity"])
            return { now: () => stock.value, around: () => stock.outside }
        }
        if (options.positionOf !== undefined) {
            const mover = this.find("mover", this.movers, options.positionOf, [...path, "positionOf"])
            // An end switch that has come off its place is pressed by nothing.
            return { ...scaled(() => mover.position), around: () => (empty + full) / 2 }
        }
        if (follows !== undefined) return scaled(() => this.levels[follows] ?? 0)
        return scaled(() => this.outdoors.sun / FULL_SUN_WATTS_PER_M2)
    }

    private find<T>(kind: string, all: Map<string, T>, name: string, path: Path): T {
        return (
            all.get(name) ?? this.refuse(path, `the world has no ${kind} "${name}"; ${suggest(name, [...all.keys()])}`)
        )
    }
}

/** The value at a place in a list that repeats, on a line between its neighbours. */
function along(values: number[], place: number): number {
    const [before, after] = [0, 1].map(ahead => values[(Math.floor(place) + ahead) % values.length])
    return before + (after - before) * (place % 1)
}

/** How long an upset has been at work by a time. */
function secondsOf({ at: atMs = 0, for: forMs = Infinity, every: everyMs }: Upset, timeSeconds: number): number {
    const sinceMs = Math.max(0, timeSeconds * SECOND_MS - atMs)
    const wholeMs = everyMs ? Math.floor(sinceMs / everyMs) * forMs : 0
    return (wholeMs + Math.min(everyMs ? sinceMs % everyMs : sinceMs, forMs)) / SECOND_MS
}
