import * as ds from "@devicescript/core"
import { sleep } from "../kernel/wait"
import { Actuator, allActuators } from "../parts/actuator"

/** As long as an actuator gives its driver. */
const WRITE_LIMIT_MS = 3000
const POLL_MS = 50

let writesUnderWay: number

/** Each on its own fiber and unsupervised, so that it waits for nothing, and one dead part holds up no other. */
export function makeAllSafe(): void {
    writesUnderWay = (writesUnderWay ?? 0) + allActuators().length
    for (const output of allActuators()) makeSafe.start(output)
}

async function makeSafe(output: Actuator): Promise<void> {
    await output.writeSafe()
    writesUnderWay--
}

/** False if a part has not answered in time. */
export async function untilAllSafe(): Promise<boolean> {
    const limitMs = ds.millis() + WRITE_LIMIT_MS
    while (writesUnderWay > 0 && ds.millis() < limitMs) await sleep(POLL_MS)
    return writesUnderWay === 0
}
