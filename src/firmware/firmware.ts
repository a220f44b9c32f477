// A firmware's life from boot to restart.
import * as ds from "@devicescript/core"
import { Actuator, allActuators, skipRestAtBoot } from "../parts/actuator"
import { raiseAlert } from "../parts/alerts"
import { haltOutputs } from "../parts/limits"
import { report } from "../parts/report"
import { allSensors } from "../parts/sensor"
import { storedRecords } from "../store/stored"
import { demand, describeReason, toError } from "../kernel/errors"
import { observe } from "../kernel/process"
import { sleep, Wait } from "../kernel/wait"
import { workerChild } from "../otp/child"
import { stackOf } from "../otp/crash"
import { Supervisor, supervisor } from "../otp/supervisor"
import { isTimeToReboot, isWrapNear } from "./clock-wrap"
import {
    beginRun,
    CLOCK_WRAP,
    declareHistory,
    isFirstBoot,
    lastRestartReason,
    markHealthy,
    Mode,
    noteCrash,
    noteRestart,
    RETRY,
    retryAfterMs,
    saveRun,
} from "./history"
import { checkStored, loadStored, storeActor } from "../store/store"
import { reportLifecycles, reportSnapshot } from "./telemetry"
import { buildTree, FirmwarePlan, tireless } from "./tree"

/** A run this long ends a series of panics. */
const HEALTHY_AFTER_MS = 10 * 60_000
const SNAPSHOT_EVERY_MS = 10_000
const STOP_TIMEOUT_MS = 10_000
/** Lets the last log lines and bus frames out. */
const SETTLE_MS = 100

/** Only until the tree is built. As an argument of `run`, it would stay on the heap for good. */
let pendingPlan: FirmwarePlan
let root: Supervisor
let prepareTest: () => void

/** A test build wires the simulated parts just before boot, and asks for snapshots instead of getting them all day. */
export function beforeBoot(hook: () => void): void {
    prepareTest = hook
}

/** The hook runs when all top-level code has, before the firmware touches any part. */
export function onBoot(hook: () => void): void {
    prepareTest = hook
}

export function firmwareTree(): Supervisor {
    return root
}

/**
 * Runs the firmware for good. Do not wait after it at the top level: it begins when all top-level code has run,
 * which is how a board's file gets to wire the parts first.
 */
export function startFirmware(plan: FirmwarePlan): void {
    declareHistory()
    pendingPlan = plan
    run.start(ds.millis())
}

async function run(startUptimeMs: number): Promise<void> {
    if (isWrapNear()) ds.reboot()
    prepareTest?.()
    makeAllSafe()
    reportLifecycles()
    await loadStored()
    observe((process, reason) => {
        if (reason instanceof Error) noteCrash(process._name(), reason.message, stackOf(reason))
    })
    // Outside the root, which it has to outlive in order to store why the root gave up.
    await tireless(supervisor("oneForOne")).add(workerChild("store", storeActor()).backoff(100, 60_000)).start()

    const wasFirstBoot = isFirstBoot()
    const mode = beginRun(startUptimeMs)
    report("boot", lastRestartReason(), mode)
    if ((await saveRun()) && wasFirstBoot) skipRestAtBoot()
    if (mode !== "normal") {
        haltOutputs()
        const minutes = retryAfterMs() / 60_000
        raiseAlert("system", `safe mode after repeated failures (${lastRestartReason()}); next try in ${minutes} min`)
    }

    const reason = await superviseRoot(mode)
    haltOutputs()
    await root?._shutDown(STOP_TIMEOUT_MS)
    makeAllSafe()
    if (isWrapNear()) for (const record of storedRecords) await record.save()
    await noteRestart(reason)
    await sleep(SETTLE_MS)
    if (isWrapNear()) ds.reboot()
    ds.restart()
}

/** Each on its own fiber and unsupervised, so that it waits for nothing, and one dead part holds up no other. */
function makeAllSafe(): void {
    for (const output of allActuators()) makeSafe.start(output)
}

async function makeSafe(output: Actuator): Promise<void> {
    try {
        await output._driver.write(output._options.safe > 0 ? output._options.safe : 0)
    } catch {
        // Its actor will meet the same fault, and report it.
    }
}

async function startRoot(mode: Mode): Promise<void> {
    root = buildTree(pendingPlan, mode)
    pendingPlan = undefined
    checkStored()
    await root.start()
    if (mode !== "normal") return
    for (const part of allActuators()) demand(part._child, part.name, "declared, but not among the outputs")
    for (const part of allSensors()) demand(part._child, part.name, "declared, but not among the inputs")
}

/** Gives the reason for a restart, when one is due. */
async function superviseRoot(mode: Mode): Promise<string> {
    const milestoneMs = ds.millis() + (mode === "normal" ? HEALTHY_AFTER_MS : retryAfterMs())
    try {
        await startRoot(mode)
    } catch (thrown) {
        const message = toError(thrown).message
        report("refused", message)
        // Safe mode is the last resort: with no tree at all, it still waits out its time.
        if (mode === "normal") return message
    }
    for (let isHealthy = false; !isTimeToReboot();) {
        if (mode === "normal" && !root._fiber) return giveUp()
        if (!isHealthy && ds.millis() >= milestoneMs) {
            if (mode !== "normal") return RETRY
            isHealthy = true
            await markHealthy()
        }
        if (!prepareTest) await snapshotSafely()
        if (root._fiber || mode !== "normal") await new Wait(root).until(prepareTest ? 60_000 : SNAPSHOT_EVERY_MS)
    }
    return CLOCK_WRAP
}

function giveUp(): string {
    const child = root._gaveUpOn
    const cause = describeReason((child?._process ?? root)._lastExit)
    const reason = child ? `gave up on ${child.id}: ${cause}` : `root ended: ${cause}`
    raiseAlert("system", `${reason}; restarting`)
    return reason
}

export async function snapshotSafely(tree?: Supervisor): Promise<void> {
    try {
        await reportSnapshot(tree ?? root)
    } catch {
        // Telemetry never stops control.
    }
}
