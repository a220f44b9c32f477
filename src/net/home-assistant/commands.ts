// A person's commands. Only the latest on each topic waits, so a flood takes no memory and its last word counts.
import { sleep } from "../../kernel/wait"
import { report } from "../../parts/report"
import { countDroppedIn } from "../status"
import { Command, makesSense, obey } from "./obey"
import { repeatStates } from "./publishing"

const LONGEST_COMMAND = 64
const MOST_WAITING = 24

let waiting: Command[] = []
/** Refused once. A thermostat sends its two bounds one by one, and the first may need the second. */
let doubted: Command[] = []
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
    doubted = doubted.filter(isOther)
    if (waiting.length === MOST_WAITING) return countDroppedIn()
    waiting.push(command)
    return true
}

export function hasCommands(): boolean {
    return waiting.length + doubted.length > 0
}

export async function obeyCommands(): Promise<void> {
    const due = waiting
    const firstTries = due.length
    due.pushRange(doubted)
    waiting = []
    doubted = []
    for (let index = 0; index < due.length; index++) {
        const reason = obey(due[index]) as string | undefined
        if (reason && index < firstTries) doubted.push(due[index])
        else if (reason) refuse(reason)
        // Many commands together would pass the VM's limit of opcodes without a wait.
        await sleep(0)
    }
}

function refuse(reason: string): void {
    refusal = reason
    report("network", "denied", reason)
    // So that the value springs back in Home Assistant.
    repeatStates()
}

/** The reason for the latest refusal. */
export function lastRefusal(): string | undefined {
    return refusal
}
