import { Actuator } from "../parts/actuator"
import { Sensor } from "../parts/sensor"
import { enqueue } from "../kernel/mailbox"
import { Process } from "../kernel/process"
import { Child, supervisorChild, workerChild } from "../otp/child"
import { Supervisor, supervisor } from "../otp/supervisor"
import { Mode } from "./history"

export interface FirmwarePlan {
    outputs: Actuator[]
    inputs: Sensor[]
    /** What decides: the need loop, or any actor or supervisor of your own. */
    mind: Process
}

const ROOT_RESTARTS = 5
const ROOT_PERIOD_SECONDS = 60

/** Only until the tree is built. */
let linkChildren: Child[]

/** Adds something that control does not depend on, such as a screen or the network. It is restarted for ever. */
export function addToLink(child: Child): void {
    if (!linkChildren) linkChildren = []
    linkChildren.push(child._firstDelayMs === undefined ? child.backoff(1000, 60_000) : child)
}

/** Starts its children as it would restart them, so that one which cannot start fails nothing but itself. */
async function initLink(this: Supervisor): Promise<void> {
    for (const child of this._children) {
        child._status = "restarting"
        enqueue(this, child)
    }
}

export function tireless(tree: Supervisor): Supervisor {
    return tree.restartTolerance(Infinity, 1)
}

export function buildTree(plan: FirmwarePlan, mode: Mode): Supervisor {
    const outputs = tireless(supervisor("oneForOne"))
    // Under a second, because it is the restart that makes a killed actuator's output safe.
    for (const part of plan.outputs) outputs.add(workerChild(part.name, part).backoff(20, 800))
    const root = supervisor("restForOne")
        .restartTolerance(ROOT_RESTARTS, ROOT_PERIOD_SECONDS)
        .add(supervisorChild("outputs", outputs))
    if (mode === "bare") return root

    const inputs = tireless(supervisor("oneForOne"))
    for (const part of plan.inputs) inputs.add(workerChild(part.name, part).backoff(500, 30_000))
    root.add(supervisorChild("inputs", inputs))
    if (mode === "normal") root.add(workerChild("mind", plan.mind))
    if (!linkChildren) return root

    const link = tireless(supervisor("oneForOne"))
    link.init = initLink
    for (const child of linkChildren) link.add(child)
    linkChildren = undefined
    return root.add(workerChild("link", link))
}
