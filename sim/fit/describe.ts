// A fit in the keys and units of a described world, each entry with what it means.
import type { Fit, Group } from "./fit"
import type { Grid } from "./grid"
import { type Network, ROOM, roomAt } from "./network"
import { digits, durationText, meanOf, rangeOf } from "./numbers"

export interface Entry {
    /** None in a list. */
    name?: string
    value: unknown
    comment?: string
}

export interface Described {
    room?: Entry
    masses: Entry[]
    links: Entry[]
    tanks: Entry[]
    /** An output may have several. */
    outputs: Entry[]
    upsets: Entry[]
    sensors: Entry[]
    /** What the log could not tell. */
    assumptions: string[]
}

const ASSUMED = { watts: 100, litres: 100 }
const ROOM_KEPT = { count: 300, everySeconds: [10, 60, 300, 900, 1800, 3600, 3 * 3600], steadyKelvin: 0.1 }

const exact = (value: number): number => digits(value, 4)
const degrees = (value: number): number => Math.round(100 * value) / 100

function roomOf(network: Network, grid: Grid): Entry {
    const { room, cellSeconds, count, fromSeconds } = grid
    if (!room) {
        const comment = "Fitted, as the log has no room temperature."
        if (network.room.sine === 0) return { value: degrees(network.room.mean), comment }
        const hours = Array.from({ length: 24 }, (_, hour) => degrees(roomAt(network, fromSeconds + 3600 * hour)))
        return { value: { every: "1h", recorded: hours }, comment: `${comment} It repeats each day.` }
    }
    const [lowest, highest] = rangeOf(room)
    if (highest - lowest < ROOM_KEPT.steadyKelvin) return { value: degrees(meanOf(room)), comment: "As in the log." }
    const { everySeconds } = ROOM_KEPT
    const isFew = (seconds: number): boolean =>
        seconds >= cellSeconds && count * cellSeconds < ROOM_KEPT.count * seconds
    const every = everySeconds.find(isFew) ?? everySeconds.at(-1)!
    const cells = every / cellSeconds
    const recorded = Array.from({ length: Math.min(ROOM_KEPT.count, Math.ceil(count / cells) + 1) }, (_, at) => {
        const from = Math.min(count - 1, Math.max(0, Math.floor((at - 0.5) * cells)))
        return degrees(meanOf(room.subarray(from, Math.ceil((at + 0.5) * cells))))
    })
    const comment = `As in the log. For a steady room, write a number instead, such as "room: ${digits(meanOf(room))}".`
    return { value: { every: durationText(every), recorded }, comment }
}

function probeOf({ lagSeconds, delaySeconds }: Network["probes"][number]): object {
    const text = (seconds: number): string | undefined => (seconds > 0 ? durationText(seconds) : undefined)
    return { lag: text(lagSeconds), delay: text(delaySeconds) }
}

/** By store, the joules that one unit of its capacity is. Stores that no link joins each have a scale of their own. */
function scalesOf({ network: { stores, links, feeds }, outputs }: Group, described: Described): number[] {
    let islands = stores.map((_, store) => [store])
    for (const { a, b } of links) {
        const joined = islands.filter(island => island.includes(a) || island.includes(b))
        islands = [...islands.filter(island => !joined.includes(island)), joined.flat()]
    }
    const scales = stores.map(() => 1)
    for (const island of islands) {
        const driven = feeds
            .filter(({ into, output }) => output !== undefined && island.includes(into))
            .filter(
                feed =>
                    !feeds.some(other => other.output === feed.output && Math.abs(other.rate) > Math.abs(feed.rate)),
            )
            .map(({ rate, output }) => ({ rate, ...outputs[output!] }))
        // A heater gives the watts that it draws, and a cooler does not.
        const rank = ({ rate, watts }: (typeof driven)[number]): number => 2 * Number(!!watts) + Number(rate > 0)
        const [known] = driven.sort((a, b) => rank(b) - rank(a))
        const { rate, watts = ASSUMED.watts } = known ?? { rate: Math.max(...links.map(link => link.conductance)) }
        if (known && !known.watts) {
            described.assumptions.push(
                `Assumed that ${known.name} has ${watts} W; declare its watts in the firmware, or give --watts ${known.name}=WATTS. ` +
                    "The world behaves the same either way, but its joules and watts are true only in proportion.",
            )
        }
        for (const store of island) scales[store] = watts / Math.abs(rate)
    }
    return scales
}

function describeHeat(group: Group, described: Described): void {
    const { network, sensors, outputs, fitted } = group
    const taken = new Set(["room", "outdoors"])
    const names = network.stores.map(({ role, body, output }) => {
        let name = role === "element" ? `${outputs[output!].name}-element` : sensors[body].name
        if (role === "bulk") name += "-bulk"
        while (taken.has(name)) name += "-mass"
        taken.add(name)
        return name
    })
    const scales = scalesOf(group, described)
    described.room = roomOf(network, fitted)
    network.stores.forEach(({ role, body, output, capacity, start }, store) => {
        const comment = {
            body: `what ${sensors[body].name} measures`,
            element: `${outputs[output ?? 0].name} works on this first`,
            bulk: "walls or contents, which follow slowly",
        }[role]
        const value = { joulesPerKelvin: exact(capacity * scales[store]), start: degrees(start) }
        described.masses.push({ name: names[store], value, comment })
    })
    for (const { a, b, conductance, output } of network.links) {
        const link = [names[a], b === ROOM ? "room" : names[b], exact(conductance * scales[a])]
        if (output === undefined) described.links.push({ value: link })
        else described.outputs.push({ name: outputs[output].name, value: { link } })
    }
    for (const { into, rate, output } of network.feeds) {
        const value = { into: names[into], watts: exact(rate * scales[into]) }
        if (output !== undefined) described.outputs.push({ name: outputs[output].name, value })
        else described.upsets.push({ value, comment: "steady heat from elsewhere, or a probe that reads a little off" })
    }
    sensors.forEach(({ name }, body) => {
        described.sensors.push({ name, value: { in: names[body], ...probeOf(network.probes[body]) } })
    })
}

function describeTank({ network, sensors: [{ name }], outputs }: Group, described: Described): void {
    const { empty, full } = network.brim!
    const share = (network.stores[0].start - empty) / (full - empty)
    const drains = network.links.map(({ conductance }) => durationText(Math.min(3e8, 1 / conductance))).at(0)
    const start = exact(100 * Math.min(1, Math.max(0, share)))
    described.tanks.push({ name, value: { litres: ASSUMED.litres, start, drains } })
    for (const { rate, output } of network.feeds) {
        const litresPerMinute = digits((60 * ASSUMED.litres * Math.abs(rate)) / (full - empty), 5)
        const value = { [rate > 0 ? "into" : "from"]: name, litresPerMinute }
        if (output !== undefined) described.outputs.push({ name: outputs[output].name, value })
        else described.upsets.push({ value, comment: `what ${rate > 0 ? "comes" : "goes"} by itself` })
    }
    const scale = { empty: exact(empty), full: exact(full) }
    described.sensors.push({ name, value: { levelIn: name, ...scale, ...probeOf(network.probes[0]) } })
    described.assumptions.push(
        `Assumed that ${name} is the level of a tank, with ${ASSUMED.litres} litres between ${scale.empty} and ${scale.full}. ` +
            "Its litres are true only in proportion.",
    )
}

export function describeFit({ log, groups }: Fit): Described {
    const described: Described = {
        masses: [],
        links: [],
        tanks: [],
        outputs: [],
        upsets: [],
        sensors: [],
        assumptions: [],
    }
    for (const group of groups) (group.sensors[0].isTemperature ? describeHeat : describeTank)(group, described)
    if (described.room && log.roomSensor) described.sensors.push({ name: log.roomSensor, value: { in: "room" } })
    return described
}
