// The source of an unwired clock in a test build: it asks the host, which knows the scenario's date.
import { ClockSource, theClock } from "../clock/clock"
import { offsetSeconds } from "../clock/zone"
import { Wait } from "../kernel/wait"
import { report } from "../parts/report"

const ANSWER_MS = 500

let answer: Wait<number>

async function askHost(): Promise<number | undefined> {
    answer = new Wait<number>()
    report("time")
    return (await answer.until(ANSWER_MS)) as number
}

export function wireClock(): void {
    const source: ClockSource = { read: askHost }
    if (theClock() && !theClock().isWired()) theClock().wire(source)
}

/** A date with no zone is on the firmware's own wall, whose offset only the firmware knows. Any other needs none. */
export function startOffsetSeconds(wallStartSeconds: number | undefined | null): number {
    if (typeof wallStartSeconds !== "number") return 0
    const zone = theClock().declaration()
    return offsetSeconds(zone, wallStartSeconds - 3600 * (zone.utcOffsetHours + 1))
}

export function hearTime(seconds: number | undefined, wallStartSeconds: number | undefined): void {
    if (theClock() && seconds !== undefined) answer?.send(seconds - startOffsetSeconds(wallStartSeconds))
}
