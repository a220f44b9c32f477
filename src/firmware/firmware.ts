// A firmware's life from boot to restart.
import * as ds from "@devicescript/core"
import { theClock } from "../clock/clock"
import { describeReason, toError } from "../kernel/errors"
import { dropFences } from "../kernel/heap"
import { sleep, Wait } from "../kernel/wait"
import { workerChild } from "../otp/child"
import { Supervisor, supervisor } from "../otp/supervisor"
import { allActuators, skipRestAtBoot } from "../parts/actuator"
import { clearAlert, raiseAlert } from "../parts/alerts"
import { warnOfUnstoppable } from "../parts/declarations"
import { haltOutputs } from "../parts/limits"
import { noteBoot } from "../parts/manifest"
import { report } from "../parts/report"
import { watchStarts } from "../parts/resets"
import { Store } from "../store/store"
import { allStored, checkStored, stampWritesBy } from "../store/stored"
import { isTimeToReboot, isWrapNear } from "./clock-wrap"
import { declareCrashes } from "./crashes"
import { holdFibers, releaseFibers } from "./held-fibers"
import {
    beginRun,
    CLOCK_WRAP,
    declareHistory,
    isOneFailureFromSafeMode,
    isWarmUptime,
    keepsRelapsing,
    lastRestartReason,
    Mode,
    noteRestart,
    noteRunTime,
    REQUESTED,
    RETRY,
    retryAfterMs,
} from "./history"
import { theLink } from "./link"
import { checkMind } from "./mind-watch"
import { makeAllSafe, untilAllSafe } from "./safe-outputs"
import { reportLifecycles, reportSnapshot, snapshotPeriod } from "./telemetry"
import { buildTree, checkAllPartsRun, FirmwarePlan, tireless } from "./tree"

const LONGEST_LOOK_MS = 60_000
/** In safe mode, the network gets this long to call a person before a fiber may end the program again. */
const TIME_TO_CALL_MS = 30_000
const STOP_TIMEOUT_MS = 10_000
/** Lets the last log lines and bus frames out. */
const SETTLE_MS = 100
const ALERT = "system"

/** Only until the tree is built. As an argument of `run`, it would stay on the heap for good. */
let pendingPlan: FirmwarePlan
let root: Supervisor
let topLevelError: Error
let bootHooks: (() => void | Promise<void>)[]
let nextLook: Wait<void>
let isRestartRequested: boolean

/**
 * Runs the firmware for good. Do not wait after it at the top level: it begins when all top-level code has run,
 * which is how a board's file gets to wire the parts first.
 * @bootGuard starts
 */
export function startFirmware(plan: FirmwarePlan): void {
    declareHistory()
    declareCrashes()
    pendingPlan = plan
    if (isWarmUptime(ds.millis())) holdFibers()
    run.start(ds.millis())
}

/**
 * The build passes it what the top-level code throws. Outputs may still be driven from the run before, so the firmware
 * boots all the same, to make them safe and count the failure. False if the error should end the program as usual.
 * @bootGuard catches
 */
export function surviveTopLevel(thrown: unknown): boolean {
    if (root || !isWarmUptime(ds.millis())) return false
    topLevelError = toError(thrown)
    if (!pendingPlan) startFirmware({ outputs: allActuators(), inputs: [], mind: [] })
    return true
}

/** The hook runs when all top-level code has, before the firmware touches any part. */
export function onBoot(hook: () => void | Promise<void>): void {
    if (!bootHooks) bootHooks = []
    bootHooks.push(hook)
}

export function firmwareTree(): Supervisor {
    return root
}

/**
 * Holds every output safe until the next boot, and stores all state; sensors and the link go on. The program may then
 * be stopped or replaced, which does not count as a failure. False if an output's part did not answer.
 */
export async function haltFirmware(): Promise<boolean> {
    return await halt(REQUESTED)
}

/** Restarts the program in good order. That does not count as a failure, and ends safe mode. It never waits. */
export function requestRestart(): void {
    isRestartRequested = true
    nextLook?.send()
}

async function run(startUptimeMs: number): Promise<void> {
    if (isWrapNear()) ds.reboot()
    noteBoot()
    if (bootHooks) for (const hook of bootHooks) await hook()
    makeAllSafe()
    reportLifecycles()
    await startStore()
    const mode = await boot(startUptimeMs)
    const reason = (await startRoot(mode)) ?? (await watchRoot(mode))
    haltOutputs()
    await root?.shutDown(STOP_TIMEOUT_MS)
    await halt(reason)
    await sleep(SETTLE_MS)
    if (isWrapNear()) ds.reboot()
    ds.restart()
}

/** Outside the root, which it has to outlive in order to store why the root gave up. */
async function startStore(): Promise<void> {
    const store = new Store(alertOfStore)
    if (theClock()) stampWritesBy(theClock())
    await store.loadAll()
    await tireless(supervisor("oneForOne")).add(workerChild("store", store).backoff(100, 60_000)).start()
}

function alertOfStore(key: string, problem?: string): void {
    if (problem) raiseAlert("store", problem, key)
    else clearAlert("store", key)
}

/** Acts on how the last runs ended. */
async function boot(startUptimeMs: number): Promise<Mode> {
    const { mode, isFirst, followsShortRun } = await beginRun(startUptimeMs)
    const why = lastRestartReason()
    report("boot", why, mode)
    if (isFirst) skipRestAtBoot()
    watchStarts(followsShortRun)
    if (mode !== "normal") {
        haltOutputs()
        raiseAlert(ALERT, `safe mode after repeated failures (${why}); next try in ${retryAfterMs() / 60_000} min`)
    } else if (theLink() && theLink().childList().length > 0 && isOneFailureFromSafeMode()) {
        theLink().admit("none")
        raiseAlert(ALERT, `the program kept failing (${why}), so control runs without its link; restart to try again`)
    } else if (keepsRelapsing()) {
        raiseAlert(ALERT, `the program fails now and then (${why}); it may be running out of memory`, "relapse")
    }
    releaseWhenSafe.start(mode === "reporting" ? TIME_TO_CALL_MS : SETTLE_MS)
    return mode
}

async function releaseWhenSafe(afterMs: number): Promise<void> {
    await untilAllSafe()
    await sleep(afterMs)
    releaseFibers()
}

/** Gives the reason for a restart if it fails. Safe mode is the last resort: with no tree, it still waits out its time. */
async function startRoot(mode: Mode): Promise<string | undefined> {
    try {
        if (topLevelError && mode === "normal") throw topLevelError
        root = buildTree(pendingPlan, mode)
        pendingPlan = undefined
        checkStored()
        await root.start()
        dropFences()
        if (mode === "normal") {
            checkAllPartsRun()
            warnOfUnstoppable()
        }
    } catch (thrown) {
        const message = toError(thrown).message
        report("refused", message)
        if (mode === "normal") return message
    }
    return undefined
}

/** Gives the reason for a restart, when one is due. */
async function watchRoot(mode: Mode): Promise<string> {
    const startMs = ds.millis()
    while (!isTimeToReboot()) {
        if (isRestartRequested) return REQUESTED
        if (mode === "normal") {
            if (!root.isRunning()) return giveUp()
            checkMind()
            if (await noteRunTime(ds.millis() - startMs)) theLink()?.readmitNetwork()
        } else if (ds.millis() - startMs >= retryAfterMs()) return RETRY
        if (snapshotPeriod() < Infinity) await snapshotSafely()
        // Either may have happened during the waits above.
        if (isRestartRequested || (mode === "normal" && !root.isRunning())) continue
        nextLook = new Wait<void>(root)
        await nextLook.until(Math.min(snapshotPeriod(), LONGEST_LOOK_MS))
    }
    return CLOCK_WRAP
}

function giveUp(): string {
    const child = root.gaveUpOn()
    const cause = describeReason(child ? child.failure() : root.lastExit())
    const reason = child ? `gave up on ${child.id}: ${cause}` : `root ended: ${cause}`
    raiseAlert(ALERT, `${reason}; restarting`, "restart")
    return reason
}

async function halt(reason: string): Promise<boolean> {
    haltOutputs()
    makeAllSafe()
    await noteRestart(reason)
    for (const record of allStored()) {
        // A loop of failures must not write everything at each round.
        if (reason === REQUESTED || isWrapNear() || record.takeIsDue()) await record.save()
    }
    return await untilAllSafe()
}

export async function snapshotSafely(tree?: Supervisor): Promise<void> {
    try {
        await reportSnapshot(tree ?? root)
    } catch {
        // Telemetry never stops control.
    }
}
