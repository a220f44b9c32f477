// What `weensy check` switches. The board ends each pulse by itself, so a host that goes away leaves nothing on.
import * as ds from "@devicescript/core"
import { sleep } from "../kernel/wait"
import { Actuator, allActuators } from "../parts/actuator"
import { usableMs } from "../parts/limits"

interface Checked {
    output: Actuator
    /** Its relay has been found to work the other way round. */
    isInverted?: boolean
    isWriting?: boolean
    restsUntilMs: number
    usedMs: number
}

/** Long enough to see a relay's light. */
const PULSE_MS = 1000

let outputs: Checked[]
let pulsed: Checked

async function write(checked: Checked, level: number): Promise<void> {
    await checked.output.driver().write(checked.isInverted ? 1 - level : level)
}

async function refresh(checked: Checked): Promise<void> {
    checked.isWriting = true
    try {
        await write(checked, checked.output.safeLevel())
    } catch {
        // Its pulse will meet the same fault, and report it.
    }
    checked.isWriting = false
}

/** Each on its own fiber, so that one dead part holds up no other. */
export function holdAllSafe(): void {
    if (!outputs) outputs = allActuators().map(output => ({ output, restsUntilMs: 0, usedMs: 0 }))
    for (const checked of outputs) if (checked !== pulsed && !checked.isWriting) refresh.start(checked)
}

export function placesRestingOn(): number[] {
    return outputs.map((_, place) => place).filter(place => outputs[place].output.safeLevel() > 0)
}

export async function invert(place: number): Promise<void> {
    outputs[place].isInverted = true
    await refresh(outputs[place])
}

/** Also if the write that began the pulse never ends. */
async function endPulse(checked: Checked, afterMs: number): Promise<void> {
    await sleep(afterMs)
    await refresh(checked)
    checked.restsUntilMs = ds.millis() + checked.output.minOffMs()
    pulsed = undefined
}

/** Takes one output from its safe level for a moment. Gives 0, or the time that it must first rest, or -1 for never. */
export async function pulse(place: number): Promise<number> {
    const checked = outputs[place]
    const { maxRunMs, dailyBudgetMs } = checked.output.declaration()
    const forMs = Math.min(
        PULSE_MS,
        usableMs(Math.min(maxRunMs ?? Infinity, (dailyBudgetMs ?? Infinity) - checked.usedMs)),
    )
    if (forMs < 1) return -1
    if (pulsed) return PULSE_MS
    if (ds.millis() < checked.restsUntilMs) return checked.restsUntilMs - ds.millis()
    pulsed = checked
    checked.usedMs += forMs
    endPulse.start(checked, forMs)
    await write(checked, checked.output.safeLevel() > 0 ? 0 : 1)
    while (pulsed === checked) await sleep(10)
    return 0
}
