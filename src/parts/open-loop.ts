// A scenario that pins or replays a reading looks just like a probe that fell out. The simulator says so here.
import type { Amount, Source } from "./amount"
import type { Sensor } from "./sensor"

let openSensors: Sensor[] | "all"

/** No output can move these readings; with no list, any reading. A later call replaces an earlier one. */
export function assumeOpenLoop(sensors?: Sensor[]): void {
    openSensors = sensors ?? "all"
}

/** Whether this reading is out of the outputs' reach; with no sensor, whether all are. Always false on a board. */
export function isOpenLoop(sensor?: Sensor): boolean {
    if (openSensors === undefined || sensor === undefined) return openSensors === "all"
    if (openSensors === "all" || openSensors.includes(sensor)) return true
    return !!sensor.sources()?.every(source => isOpenLoop(source))
}

/** What pushes a reading toward a critical value. */
interface Push {
    readonly sign: number
    isOwedElsewhere(): boolean
}

/**
 * A pinned reading cannot come back, so a cut-off at it would starve the output's other needs for ever. There, and never
 * on a board, it gives way to one that is dire.
 * @devsWhenUsed
 */
class PinnedCutOff implements Source {
    constructor(
        private readonly sensor: Sensor,
        private readonly critical: number,
        private readonly push: Push,
    ) {}

    value(): number {
        return isOpenLoop(this.sensor) && this.push.isOwedElsewhere() ? this.push.sign * Infinity : this.critical
    }
}

/** The value at which an output is cut off for a need's critical value. */
export function criticalCutOff(sensor: Sensor, critical: number, push: Push): Amount {
    return isOpenLoop(sensor) ? new PinnedCutOff(sensor, critical, push) : critical
}
