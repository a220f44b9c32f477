import { theClock } from "../clock/clock"
import { demand } from "../kernel/errors"
import { Process } from "../kernel/process"
import { supervisorChild, workerChild } from "../otp/child"
import { Supervisor, supervisor } from "../otp/supervisor"
import { Actuator, allActuators } from "../parts/actuator"
import { checkCoversRun } from "../parts/cover"
import { allSensors, Sensor } from "../parts/sensor"
import { Mode } from "./history"
import { theLink } from "./link"
import { watchMind } from "./mind-watch"

/** All that a firmware is made of, for `startFirmware`. */
export interface FirmwarePlan {
    /** Every actuator that the firmware declares. */
    outputs: Actuator[]
    /** Every sensor that is wired to a part. Leave out those that are made from other sensors. */
    inputs: Sensor[]
    /** What decides: the need loop, a rule, or any actor or supervisor of your own; or a list of these. */
    mind: Process | Process[]
}

const MOST_RESTARTS = 5
const PERIOD_SECONDS = 60

export function tireless(tree: Supervisor): Supervisor {
    return tree.restartTolerance(Infinity, 1)
}

export function buildTree(plan: FirmwarePlan, mode: Mode): Supervisor {
    const outputs = tireless(supervisor("oneForOne"))
    // Under a second, because it is the restart that makes a killed actuator's output safe.
    for (const part of plan.outputs) outputs.add(workerChild(part.name, part).backoff(20, 800))
    const root = supervisor("restForOne")
        .restartTolerance(MOST_RESTARTS, PERIOD_SECONDS)
        .add(supervisorChild("outputs", outputs))
    if (mode === "bare") return root

    const inputs = tireless(supervisor("oneForOne"))
    if (theClock()) inputs.add(workerChild("clock", theClock()).backoff(500, 30_000))
    for (const part of plan.inputs) inputs.add(workerChild(part.name, part).backoff(500, 30_000))
    root.add(supervisorChild("inputs", inputs))
    if (mode === "normal") {
        const mind = Array.isArray(plan.mind) ? sideBySide(plan.mind as Process[]) : (plan.mind as Process)
        watchMind(mind)
        root.add(workerChild("mind", mind))
    }
    if (theLink()) root.add(workerChild("link", theLink()))
    return root
}

function sideBySide(minds: Process[]): Supervisor {
    const tree = supervisor("oneForOne").restartTolerance(MOST_RESTARTS, PERIOD_SECONDS)
    for (const mind of minds) {
        tree.add(workerChild((mind as { name?: string }).name ?? `mind ${tree.childList().length + 1}`, mind))
    }
    return tree
}

/** @manifest */
export function checkAllPartsRun(): void {
    checkCoversRun()
    for (const part of allActuators()) demand(part.place(), part.name, "declared, but not among the outputs")
    for (const part of allSensors()) {
        demand(part.place() || part.isDerived(), part.name, "declared, but not among the inputs")
    }
}
