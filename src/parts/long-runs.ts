// An output that only its longest run stops, again and again, is wanted for something that it does not achieve.
import type { Actuator } from "./actuator"
import { raiseAlert, settleAlert } from "./alerts"

const RUNS_TO_ALERT = 3
const ALERT_TOPIC = "longest run"

/** Gives how many runs have been cut short since the output was last left alone. */
export function countLongRuns(output: Actuator, before: number, wasCutShort: boolean): number {
    const name = output.name
    if (output.wishedLevel() === 0) {
        settleAlert(name, ALERT_TOPIC)
        return 0
    }
    const count = wasCutShort ? before + 1 : before
    if (count >= RUNS_TO_ALERT) {
        raiseAlert(name, `the ${name} keeps reaching its longest run; check that it does its work`, ALERT_TOPIC)
    }
    return count
}
