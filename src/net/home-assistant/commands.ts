// A person's commands. Only the latest on each topic waits, so a flood takes no memory and its last word counts.
import { sleep } from "../../kernel/wait"
import { report } from "../../parts/report"
import { countDroppedIn } from "../status"
import { hasMovingLimits } from "./declared"
import { Command, makesSense, obey } from "./obey"
import { repeatStates } from "./publishing"

const LONGEST_COMMAND = 64
const MOST_WAITING = 24

let waiting: Command[] = []
/** Bounds that wait one round. A thermostat sends its two one by one, and they are taken or refused together. */
let held: Command[] = []
let refusal: string

/** False for one that makes no sense, which then does not displace one that does. `path` is "level/name". */
export function takeCommand(path: string, text: string): boolean {
    if (text.length > LONGEST_COMMAND) return countDroppedIn()
    const slashAt = path.indexOf("/")
    const command = {
        level: path.slice(0, slashAt),
        name: path.slice(slashAt + 1),
        text,
        word: text.trim().toLowerCase(),
    }
    if (!makesSense(command)) return countDroppedIn()
    const isOther = (other: Command): boolean => other.level !== command.level || other.name !== command.name
    waiting = waiting.filter(isOther)
    held = held.filter(isOther)
    if (waiting.length === MOST_WAITING) return countDroppedIn()
    waiting.push(command)
    return true
}

export function hasCommands(): boolean {
    return waiting.length + held.length > 0
}

export async function obeyCommands(): Promise<void> {
    const due = held
    const heldCount = due.length
    due.pushRange(waiting)
    waiting = []
    held = []
    for (let index = 0; index < due.length; index++) {
        const command = due[index]
        const isBound = hasMovingLimits() && (command.level === "low" || command.level === "high")
        const otherBound = isBound ? otherBoundIn(due, command) : undefined
        if (isBound && !otherBound && index >= heldCount) held.push(command)
        else refuse(obey(command, otherBound) as string | undefined)
        // Many commands together would pass the VM's limit of opcodes without a wait.
        await sleep(0)
    }
}

function otherBoundIn(commands: Command[], { level, name }: Command): Command | undefined {
    for (const other of commands)
        if (other.name === name && other.level === (level === "low" ? "high" : "low")) return other
    return undefined
}

function refuse(reason: string | undefined): void {
    if (!reason) return
    refusal = reason
    report("network", "denied", reason)
    // So that the value springs back in Home Assistant.
    repeatStates()
}

/** The reason for the latest refusal. */
export function lastRefusal(): string | undefined {
    return refusal
}
