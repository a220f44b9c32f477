import { allActuators } from "../parts/actuator"
import { activeAlerts } from "../parts/alerts"
import { report, snapshotHooks } from "../parts/report"
import { allSensors } from "../parts/sensor"
import { observe, Process } from "../kernel/process"
import { sleep } from "../kernel/wait"
import { Child } from "../otp/child"
import { describeMessage, stackOf } from "../otp/crash"
import { Supervisor } from "../otp/supervisor"
import { recentRestarts } from "../otp/tolerance"
import { lastRestartReason, storedCrashes } from "./history"

/** A board's log holds a few kilobytes, and is sent on only while the program sleeps. */
const DRAIN_MS = 20

const REPORTED_CALLS = 6

let isReporting: boolean

let snapshotPeriodMs: number

/** How often the firmware reports all its state unasked. Default 10,000; Infinity is never. */
export function snapshotEvery(periodMs: number): void {
    snapshotPeriodMs = periodMs
}

export function snapshotPeriod(): number {
    return snapshotPeriodMs ?? 10_000
}

/** Reports each start and exit of a supervised child, from now on. */
export function reportLifecycles(): void {
    if (isReporting) return
    isReporting = true
    observe((process, reason, message) => {
        const child = process._child as Child
        if (!child) return
        if (!reason) report("start", child.id, child._parent?._name() ?? null)
        else if (typeof reason === "string") report("exit", child.id, reason, "", [])
        else {
            const handling = message === undefined || message instanceof Child ? null : describeMessage(message)
            report("exit", child.id, "crash", reason.message, stackOf(reason).slice(0, REPORTED_CALLS), handling)
        }
    })
}

/** A test build notes on each driver which simulated part it stands for. */
function busIndex(driver: unknown): number {
    return (driver as { busIndex?: number })?.busIndex ?? -1
}

export function reportParts(): void {
    for (const part of allSensors()) {
        const [lowest, highest] = part.range()
        const typical = part._options.typical ?? (lowest + highest) / 2
        report("part", busIndex(part._driver), "sensor", part.name, part.unit, lowest, highest, typical)
    }
    for (const part of allActuators()) {
        const kind = part.hasLevels() ? "dimmer" : "relay"
        report("part", busIndex(part._driver), kind, part.name, part._options.safe ?? 0, part.watts)
    }
}

function reportTree(process: Process, id: string, parentId: string, child?: Child): void {
    const status = process._fiber ? "running" : child?._status === "restarting" ? "restarting" : "stopped"
    const restarts = child?._restarts ?? 0
    if (!(process instanceof Supervisor)) return report("child", id, parentId, status, restarts)
    const recent = process._recentRestarts ? recentRestarts(process) : 0
    const tolerated = process._maxRestarts < Infinity ? process._maxRestarts : null
    // A call takes at most eight arguments.
    const fields = [
        "child",
        id,
        parentId,
        status,
        restarts,
        process._strategy,
        tolerated,
        process._periodSeconds,
        recent,
    ]
    report(...fields)
    for (const each of process._children) reportTree(each._process, each.id, id, each)
}

/** Everything that a host which has only just connected needs to know. */
export async function reportSnapshot(root: Supervisor): Promise<void> {
    report("snapshot", lastRestartReason() ?? null)
    reportParts()
    await sleep(DRAIN_MS)
    if (root) reportTree(root, "root", null)
    await sleep(DRAIN_MS)
    for (const part of allSensors()) report("reading", part.name, part.value() ?? null)
    for (const part of allActuators()) part._report()
    for (const alert of activeAlerts()) report("active", alert.name, alert.text)
    for (const crash of storedCrashes()) report("crashed", crash.id, crash.message, crash.stack)
    await sleep(DRAIN_MS)
    for (const hook of snapshotHooks ?? []) hook()
    report("snapshotEnd")
}
