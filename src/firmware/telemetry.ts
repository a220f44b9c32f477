import { allActuators } from "../parts/actuator"
import { activeAlerts } from "../parts/alerts"
import { report, runSnapshotHooks } from "../parts/report"
import { allSensors } from "../parts/sensor"
import { observe, Process } from "../kernel/process"
import { sleep } from "../kernel/wait"
import { Child, childOf } from "../otp/child"
import { describeMessage, stackOf } from "../otp/crash"
import { Supervisor } from "../otp/supervisor"
import { storedCrashes } from "./crashes"
import { lastRestartReason } from "./history"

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
        const child = childOf(process)
        if (!child) return
        if (!reason) report("start", child.id, child.parent()?.label() ?? null)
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
        report("part", busIndex(part.driver()), "sensor", part.name, part.unit, lowest, highest, part.typical())
    }
    for (const part of allActuators()) {
        const kind = part.hasLevels() ? "dimmer" : "relay"
        report("part", busIndex(part.driver()), kind, part.name, part.safeLevel(), part.watts)
    }
}

function reportTree(process: Process, id: string, parentId: string, child?: Child): void {
    const status = process.isRunning() ? "running" : child?.state() === "restarting" ? "restarting" : "stopped"
    const restarts = child?.restartCount() ?? 0
    if (!(process instanceof Supervisor)) return report("child", id, parentId, status, restarts)
    const tolerance = process.tolerance()
    const tolerated = tolerance.restarts < Infinity ? tolerance.restarts : null
    // The stock compiler takes at most eight arguments to a call.
    const fields: unknown[] = ["child", id, parentId, status, restarts]
    fields.push(process.strategy, tolerated, tolerance.periodSeconds, tolerance.recentCount())
    report(...fields)
    for (const each of process.childList()) reportTree(each.process, each.id, id, each)
}

/** Everything that a host which has only just connected needs to know. */
export async function reportSnapshot(root: Supervisor): Promise<void> {
    report("snapshot", lastRestartReason() ?? null)
    reportParts()
    await sleep(DRAIN_MS)
    if (root) reportTree(root, "root", null)
    await sleep(DRAIN_MS)
    for (const part of allSensors()) report("reading", part.name, part.value() ?? null)
    for (const part of allActuators()) part.report()
    for (const alert of activeAlerts()) report("active", alert.name, alert.text)
    for (const crash of storedCrashes()) report("crashed", crash.id, crash.message, crash.stack)
    await sleep(DRAIN_MS)
    runSnapshotHooks()
    report("snapshotEnd")
}
