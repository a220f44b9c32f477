// Has each probe warmed and each switch tripped, and sees which reading moves.
import { setTimeout as sleep } from "node:timers/promises"
import { placeOf } from "../boards/tables"
import type { Connection, PartDeclaration, Wiring } from "../boards/wiring"
import { orFault, PartFault } from "./checked-board"
import { cluesOf } from "./results"
import { connectionOf, isAnalog, shown, type Walk } from "./walk"

/** How a person moves a kind of reading, and by how much it must move to count. Only those of a kind can be swapped. */
interface Kind {
    request(name: string): string
    step: number
}

const KINDS: Record<string, Kind> = {
    temperature: { request: name => `Warm the ${name} probe in your hand`, step: 1.5 },
    humidity: { request: name => `Breathe on the ${name} sensor`, step: 8 },
    co2: { request: name => `Breathe on the ${name} sensor`, step: 300 },
    lux: { request: name => `Shine a torch on the ${name} sensor`, step: 100 },
    distance: { request: name => `Hold a book in front of the ${name} sensor, and move it`, step: 10 },
    flow: { request: name => `Blow through the ${name} meter`, step: 0.5 },
    rate: { request: name => `Make the ${name} sensor pulse`, step: 4 },
    contact: { request: name => `Trip or press ${name}, and hold it`, step: 0.5 },
    /** By its raw reading, as a wrong calibration may hide any change. */
    analog: { request: name => `Change what the ${name} probe measures, such as by wetting it`, step: 0.05 },
}
/** For any other sensor, as a share of its range. */
const OTHER_STEP = 0.05
/** An SCD4x has its first reading after 5 s. */
const FIRST_READ = { tries: 12, pauseMs: 600, faults: 3 }

export interface Input {
    name: string
    kind: string
    step: number
    connection?: Connection
    /** A button has none. */
    sensor?: PartDeclaration
}

function kindOf(connection: Connection | undefined, { unit = "" }: Partial<PartDeclaration>): string {
    const { driver = "", quantity } = connection ?? {}
    if (["digitalIn", "PCF8574 input", "TCA9554 input", "button"].includes(driver)) return "contact"
    if (isAnalog(connection) && driver !== "ntc") return "analog"
    return quantity ?? (/^°?[CF]$/.test(unit) ? "temperature" : `other in ${unit}`)
}

export function inputsOf(wiring: Wiring): Input[] {
    const describe = (name: string, sensor?: PartDeclaration): Input => {
        const connection = connectionOf(wiring, name)
        const kind = kindOf(connection, sensor ?? {})
        const [lowest, highest] = sensor?.range ?? [0, 1]
        // A `calibrate` may have changed the unit.
        const isOwnUnit = !KINDS[kind] || (sensor?.isCalibrated && !["temperature", "contact", "analog"].includes(kind))
        return { name, kind, step: isOwnUnit ? OTHER_STEP * (highest - lowest) : KINDS[kind].step, connection, sensor }
    }
    return [
        ...wiring.parts.filter(({ kind }) => kind === "sensor").map(sensor => describe(sensor.name, sensor)),
        ...wiring.connections.filter(({ driver }) => driver === "button").map(({ part }) => describe(part!)),
    ]
}

function wiresOf({ connection }: Input): string {
    return connection ? `check its wires (${placeOf(connection)})` : "check its wires, and its driver"
}

/** NaN for a fault, which may pass. */
async function measure({ board }: Walk, { name, kind, sensor, connection }: Input): Promise<number> {
    const request = sensor ? (kind === "analog" ? board.raw(name) : board.value(name)) : board.isPressed(connection!)
    return Number(await orFault<number | boolean>(request))
}

function describe({ name, kind, sensor }: Input, value: number): string {
    if (Number.isNaN(value)) return `${name}: no reading`
    return `${name} ${shown(value)} ${kind === "analog" ? "raw" : (sensor?.unit ?? "")}`.trim()
}

/** Gives a line for the table of readings. */
async function readOnce({ board, results }: Walk, input: Input): Promise<string> {
    const { name, sensor } = input
    let value: number | PartFault = NaN
    for (let tries = 0, faults = 0; tries < FIRST_READ.tries && faults < FIRST_READ.faults; tries++) {
        value = await orFault(board.value(name))
        if (value instanceof PartFault) faults++
        else if (!Number.isNaN(value)) break
        await sleep(FIRST_READ.pauseMs)
    }
    if (value instanceof PartFault || Number.isNaN(value)) {
        const cause = value instanceof PartFault ? `: ${value.message}` : ""
        results.fail(name, `it gives no reading${cause}`, cluesOf(input), wiresOf(input))
        return `${name}: no reading`
    }
    const [lowest, highest] = sensor!.range ?? [-Infinity, Infinity]
    const reading = `${shown(value)} ${sensor!.unit ?? ""}`.trim()
    if (value < lowest || value > highest) {
        const change = `${wiresOf(input)} and this line's options, or widen the sensor's range`
        results.fail(name, `it reads ${reading}, outside its range of ${lowest} to ${highest}`, cluesOf(input), change)
    }
    return `${name}: ${reading}`
}

interface Movement {
    input: Input
    from: number
    to: number
}

/** The one that has moved furthest, if any has moved enough. */
async function awaitMovement(walk: Walk, asked: Input, candidates: Input[]): Promise<Movement | undefined> {
    const measureAll = (): Promise<number[]> => Promise.all(candidates.map(each => measure(walk, each)))
    const before = await measureAll()
    const request = KINDS[asked.kind]?.request(asked.name) ?? `Make the reading of ${asked.name} change`
    walk.hands?.take(asked.name)
    const moved = await walk.person.watch(`${request}.`, async () => {
        const now = await measureAll()
        for (const [index, value] of now.entries()) if (Number.isNaN(before[index])) before[index] = value
        const steps = ({ input, from, to }: Movement): number => Math.abs(to - from) / input.step
        const [found] = candidates
            .map((input, index) => ({ input, from: before[index], to: now[index] }))
            .filter(movement => steps(movement) >= 1)
            .toSorted((first, second) => steps(second) - steps(first))
        return { text: candidates.map((each, index) => describe(each, now[index])).join("   "), found }
    })
    walk.hands?.letGo(asked.name)
    return moved
}

async function noteStill({ person, results }: Walk, input: Input): Promise<void> {
    const { name, kind, connection } = input
    const isBroken = await person.choose(`No reading has moved. What of ${name}?`, [
        ["I could not reach it: skip it", false],
        ["I did as asked, and nothing happened", true],
    ])
    if (!isBroken) return results.skip(name, "it answers, but was not tried")
    const mayNeedPull =
        kind === "contact" && connection?.driver === "digitalIn" && !connection.activeLow && !connection.options.pull
    const pull = mayNeedPull ? "; a switch to ground needs activeLow: true" : ""
    results.fail(name, "its reading does not move", cluesOf(input), wiresOf(input) + pull)
}

/** A switch that reads 0 when it is tripped may be meant so. */
async function checkDirection(
    { person, results }: Walk,
    name: string,
    { input, from, to }: Movement,
): Promise<boolean> {
    if (input.kind !== "contact" || to > from) return true
    const question = `${name} read 1 at rest, and 0 when you tripped it. Is that what your firmware expects?`
    if (input.sensor && (await person.confirm(question))) return true
    const { driver, activeLow, options } = input.connection!
    const pull = options.pull ?? (activeLow ? "up" : "down")
    const change =
        driver === "digitalIn"
            ? `give digitalIn() the options { activeLow: ${!activeLow}, pull: "${pull}" }`
            : "use the switch's other contact, which is open at rest"
    results.fail(name, "it reads 1 at rest, and 0 when it is tripped", cluesOf(input), change)
    return false
}

export async function checkInputs(walk: Walk): Promise<void> {
    const { wiring, person, results } = walk
    const readings: string[] = []
    const inputs = inputsOf(wiring).filter(({ name }) => !results.isFaulty(name))
    for (const input of inputs.filter(({ sensor }) => sensor)) readings.push(await readOnce(walk, input))
    if (readings.length > 0) person.tell(["The sensors read:", ...readings].join("\n"))

    const sound = inputs.filter(({ name }) => !results.isFaulty(name))
    // A reading that has been placed is not watched again, as a probe goes on warming and cooling for minutes.
    const unplaced = new Set(sound)
    for (const asked of sound) {
        if (asked.kind === "pressure") {
            results.pass(asked.name, "it reads within its range")
            continue
        }
        const moved = await awaitMovement(
            walk,
            asked,
            [...unplaced].filter(({ kind }) => kind === asked.kind),
        )
        if (!moved) {
            await noteStill(walk, asked)
            continue
        }
        // Two sensors on one driver move together.
        const isSame = moved.input === asked || (asked.connection && asked.connection === moved.input.connection)
        const wired = isSame ? asked : moved.input
        unplaced.delete(wired)
        const isRightWay = await checkDirection(walk, asked.name, moved)
        if (!isSame) {
            const [from, to] = [wired, asked].map(each => results.wireCall(cluesOf(each)))
            const change = `change ${from} to ${to}, or swap the two`
            results.fail(asked.name, `it is swapped: the reading of ${wired.name} moved`, cluesOf(wired), change)
        } else if (isRightWay)
            results.pass(asked.name, `its reading moved, from ${shown(moved.from)} to ${shown(moved.to)}`)
    }
}
