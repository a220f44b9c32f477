// What is known about an output's faults that a power cut must not make it forget. All outputs share one record.
import { Stored, stored } from "../store/stored"
import type { Actuator } from "./actuator"

/**
 * It is stuck on; a person has vouched that it is off; it is being started; its starts have reset the board; it is on;
 * a person's word with no end waits under a timed one.
 */
export type Mark = "stuck" | "free" | "start" | "resets" | "on" | "under"

let marks: Stored<Record<string, number>>
let lostMs: number

export function declareMarks(): void {
    if (!marks) marks = stored<Record<string, number>>("!marks", { version: 1, initial: {} })
}

function keyOf(output: Actuator, mark: Mark): string {
    return `${mark} ${output.name}`
}

/** 0 when it has none. */
export function markOf(output: Actuator, mark: Mark): number {
    return marks.value[keyOf(output, mark)] ?? 0
}

/** It is stored within seconds. */
export function setMark(output: Actuator, mark: Mark, count: number): void {
    if (count === markOf(output, mark)) return
    const key = keyOf(output, mark)
    if (count !== 0) marks.value[key] = count
    else delete marks.value[key]
    marks.saveChange()
}

export async function untilMarksStored(): Promise<void> {
    await marks.save()
}

/** From their last writing to this boot; 0 until a clock has told. */
export function msSinceMarksStored(): number {
    if (!(lostMs > 0)) lostMs = marks.takeLostMs()
    return lostMs
}
