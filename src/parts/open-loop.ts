// A scenario that pins or replays a reading looks just like a probe that fell out. The simulator says so here.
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
