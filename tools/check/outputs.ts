// Asks whether each relay is off, pulses each output, and asks which relay clicked.
import { placeOf } from "../boards/tables"
import type { Connection } from "../boards/wiring"
import { orFault, PartFault } from "./checked-board"
import { cluesOf } from "./results"
import { connectionOf, type Walk } from "./walk"

interface Output {
    name: string
    /** It is on when it is safe, as an air pump is. */
    restsOn: boolean
    connection?: Connection
}

type Answer = Output | "again" | "none" | "several"

/** By driver, the function that takes `activeLow`. */
const POLARITY_CALLS: Record<string, string> = {
    digitalOut: "digitalOut",
    pwmOut: "startLightBulb",
    "TCA9554 output": "output",
}

function placeOfOutput({ name, connection }: Output): string {
    return connection && (connection.pin || connection.address) ? placeOf(connection) : `the driver of ${name}`
}

function describeRelays({ hands, person }: Walk): void {
    if (hands) person.tell(hands.lookAtRelays())
}

/** False if there was no pulse, which is noted. */
async function pulse({ board, person, results }: Walk, output: Output): Promise<boolean> {
    let restMs = await orFault(board.pulse(output.name))
    if (typeof restMs === "number" && restMs > 0 && restMs < Infinity) {
        const waited = await person.watch("Its minOffMs makes it rest first.", async () => {
            restMs = await orFault(board.pulse(output.name))
            const isResting = typeof restMs === "number" && restMs > 0 && restMs < Infinity
            return isResting ? { text: `${Math.ceil(Number(restMs) / 1000)} s more` } : { text: "", found: true }
        })
        if (!waited) restMs = Infinity
    }
    if (restMs instanceof PartFault)
        results.fail(output.name, `it cannot be switched: ${restMs.message}`, cluesOf(output), "check its wires")
    else if (restMs > 0) results.skip(output.name, "its limits allow no pulse now")
    return restMs === 0
}

/** Undefined if it was not tried. */
async function askWhichClicks(
    walk: Walk,
    output: Output,
    all: Output[],
): Promise<Exclude<Answer, "again"> | undefined> {
    const { person, results } = walk
    const question = `Watch and listen to the relays. Pulse ${placeOfOutput(output)} for a moment?`
    if (!(await person.confirm(question, { yes: "Pulse it", no: "Skip it" })))
        return void results.skip(output.name, "it was not pulsed")
    for (;;) {
        walk.hands?.listenToRelays()
        if (!(await pulse(walk, output))) return undefined
        describeRelays(walk)
        const answer = await person.choose<Answer>("Which relay clicked, or which light changed?", [
            ["I missed it: pulse again", "again"],
            ...all.map((each): [string, Answer] => [`The one for ${each.name}`, each]),
            ["None", "none"],
            ["More than one", "several"],
        ])
        if (answer !== "again") return answer
    }
}

function polarityChange({ connection }: Output): string {
    if (connection?.driver === "PCF8574 output") return "a PCF8574 needs a relay board that closes on a low input"
    const call = connection && POLARITY_CALLS[connection.driver]
    if (!call) return "have its driver switch the other way round"
    return connection.activeLow ? "remove activeLow: true" : `give ${call}() the option activeLow: true`
}

/** `relay` is the one that `output` has been seen to switch. */
async function judge(
    { board, person, results }: Walk,
    output: Output,
    relay: Output,
    isRelayOn: boolean,
): Promise<void> {
    const place = placeOfOutput(output)
    const isInverted = isRelayOn !== output.restsOn
    if (isInverted) {
        await orFault(board.invert(output.name))
        const text = `its polarity is wrong: it is ${isRelayOn ? "on" : "off"} when it should be ${isRelayOn ? "off" : "on"}`
        results.fail(relay.name, text, cluesOf(output), polarityChange(output))
        person.tell("For the rest of the check, it is driven the other way round.")
    }
    if (relay !== output) {
        const [from, to] = [output, relay].map(each => results.wireCall(cluesOf(each)))
        const text = `it is crossed: ${place} switches the relay for ${relay.name}`
        results.fail(output.name, text, cluesOf(output), `change ${from} to ${to}, or swap the wires`)
    }
    if (isInverted || relay !== output) results.hasUnsafeOutput = true
    else results.pass(output.name, `it is ${isRelayOn ? "on" : "off"} at rest, and ${place} switches it`)
}

export async function checkOutputs(walk: Walk): Promise<void> {
    const { wiring, person, results } = walk
    const all = wiring.parts
        .filter(({ kind }) => kind === "actuator")
        .map(({ name }) => ({ name, restsOn: walk.board.restsOn(name), connection: connectionOf(wiring, name) }))
    const outputs = all.filter(({ name }) => !results.isFaulty(name))
    walk.hands?.listenToRelays()
    if (outputs.length > 0) describeRelays(walk)
    /** The relays that are not as they should be, until an output is found to explain it. */
    const unexplained = new Set<Output>()
    for (const output of outputs) {
        const expected = output.restsOn ? " It should be on, as that is its safe state." : ""
        const isOff = await person.confirm(`Is the relay for ${output.name} off, with its light dark?${expected}`)
        if (isOff === output.restsOn) unexplained.add(output)
    }
    const wrongAtRest = new Set(unexplained)
    results.hasUnsafeOutput = unexplained.size > 0

    for (const output of outputs) {
        const relay = await askWhichClicks(walk, output, outputs)
        const place = placeOfOutput(output)
        if (relay === "none") {
            const change = `check the wire from ${place}, and the relay board's supply and ground`
            results.fail(output.name, "no relay clicks", cluesOf(output), change)
        } else if (relay === "several") {
            results.hasUnsafeOutput = true
            results.fail(output.name, "more than one relay clicks", cluesOf(output), `look for a short at ${place}`)
        } else if (relay) {
            unexplained.delete(relay)
            await judge(walk, output, relay, wrongAtRest.has(relay) !== relay.restsOn)
        }
    }
    for (const output of unexplained) {
        const change = `${polarityChange(output)}; if it stays so either way, the relay is stuck, or does not work at 3.3 V`
        results.fail(output.name, `its relay is ${output.restsOn ? "off" : "on"} at rest`, cluesOf(output), change)
    }
}
