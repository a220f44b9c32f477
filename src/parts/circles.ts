// Refuses outputs that wait for each other, or for one that they exclude, and so could never run.
import { demand } from "../kernel/errors"
import type { Actuator } from "./actuator"
import { isCompanionLast } from "./companion"
import { Output } from "./output"

/** The outputs that must be on before this one can be. A companion that starts last needs any one of its own. */
function awaitedBy(output: Actuator, all: Actuator[]): Actuator[] {
    const { runsWith, onlyWhile } = output.declaration()
    const awaited = all.filter(other => {
        const pairing = other.declaration().runsWith
        return pairing?.output === output && isCompanionLast(pairing)
    })
    if (runsWith && !isCompanionLast(runsWith)) awaited.push(runsWith.output)
    if (onlyWhile instanceof Output) awaited.push(onlyWhile)
    return awaited
}

function walk(path: Actuator[], all: Actuator[]): void {
    const first = path[0]
    for (const next of awaitedBy(path[path.length - 1], all)) {
        const longer = path.slice()
        longer.push(next)
        const chain = longer.map(each => each.name).join(" waits for ")
        demand(!path.includes(next), first.name, `outputs wait for each other in a circle: ${chain}`)
        demand(!first.excludes(next), first.name, `${chain}, with which it is interlocked`)
        walk(longer, all)
    }
}

/** @manifest */
export function checkCanRun(output: Actuator, all: Actuator[]): void {
    walk([output], all)
    const own = output.declaration().runsWith
    if (!own) return
    for (const other of all) {
        const pairing = other.declaration().runsWith
        const isAlike = pairing?.output !== own.output || isCompanionLast(pairing) === isCompanionLast(own)
        demand(
            isAlike,
            output.name,
            `shares the ${own.output.name} with the ${other.name}, so both leads must be under 0, or neither`,
        )
    }
}
