// One fiber owns every timed wait, and shares the processor between actors, timers and the runtime.
import * as ds from "@devicescript/core"
import "./heap"

/** What an alarm needs to know of a process. */
export interface Watched {
    isRunning(): boolean
    lastExit(): unknown
    label(): string
}

/** Something to do at a time. */
export interface Alarm {
    dueMs: number
    /** The alarm is dropped when this fiber's process ends. */
    owner: ds.Fiber
    /** The alarm rings early, with the exit reason, when this process ends. */
    watched?: Watched
    ring(reason?: unknown): void
}

/** Fibers that resume each other starve timers and the runtime, USB included, so actors get this long at a time. */
const SLICE_MS = 8
/** A slice also runs out while the board idles. The first messages after that are not made to wait for a pause. */
const GRACE_MS = 2
/** On a slow chip, a sleep of 1 ms can be over before the runtime's pass is. */
const PAUSE_MS = 3

/** Pending alarms, soonest first. */
const alarms: Alarm[] = []
/** The fibers of actors that wait for a slice, first come first. */
const parked: ds.Fiber[] = []
let sliceEndMs = 0

/** From the first turn past the slice, which adds the grace to it, until the pause is over. */
let isPauseDue = false
let hasBeenBusy = false
let clockFiber: ds.Fiber
let plannedWakeMs = 0
let afterTimedWake: () => ds.AsyncVoid

export function setAlarm(alarm: Alarm): void {
    const dueMs = alarm.dueMs
    const index = countDueBy(dueMs)
    alarms.insert(index, 1)
    alarms[index] = alarm
    if (!clockFiber || dueMs < plannedWakeMs) wakeClock()
}

function countDueBy(timeMs: number): number {
    let least = 0
    let most = alarms.length
    while (least < most) {
        const middle = (least + most) >> 1
        if (alarms[middle].dueMs > timeMs) most = middle
        else least = middle + 1
    }
    return least
}

/** False if it was not pending. */
export function cancelAlarm(alarm: Alarm): boolean {
    return remove(alarms, alarm)
}

/** Soonest first. Do not change the list. */
export function pendingAlarms(): Alarm[] {
    return alarms
}

export function parkedCount(): number {
    return parked.length
}

/** After exits: drops the alarms of fibers that have ended, or are `ending`, and rings those that watched an exit. */
export function sweepAlarms(ending: ds.Fiber): void {
    for (let index = alarms.length - 1; index >= 0; index--) {
        const alarm = alarms[index]
        const isOwned = alarm.owner !== ending && isAlive(alarm.owner)
        if (isOwned && (!alarm.watched || alarm.watched.isRunning())) continue
        alarms.insert(index, -1)
        if (isOwned) alarm.ring(alarm.watched.lastExit())
    }
}

/** Reading a terminated fiber throws, and nothing else tells of it. */
function isAlive(fiber: ds.Fiber): boolean {
    try {
        return !!fiber.id
    } catch {
        return false
    }
}

/** Takes an item out of a list; false if it was not there. From the front, where the deadline of each read stands. */
export function remove<T>(list: T[], item: T): boolean {
    for (let index = 0; index < list.length; index++) {
        if (list[index] === item) {
            list.insert(index, -1)
            return true
        }
    }
    return false
}

/** Notes that something runs. True if it has to wait for the next slice. */
export function isOverdue(): boolean {
    hasBeenBusy = true
    if (ds.millis() < sliceEndMs) return false
    if (isPauseDue) return true
    isPauseDue = true
    sliceEndMs = ds.millis() + GRACE_MS
    wakeClock()
    return false
}

/** True when an actor that has just been woken may go straight on. */
export function isTurnFree(): boolean {
    return ds.millis() < sliceEndMs && !parked.length
}

/** Waits for as long as the runtime or other actors need. */
export async function takeTurn(mustYield: boolean): Promise<void> {
    if (isOverdue()) {
        parked.push(ds.Fiber.self())
        await ds.suspend()
    } else if (mustYield || parked.length) await ds.sleep(0)
    hasBeenBusy = true
}

/** Lets a fiber that waits for a slice go on now. */
export function unpark(fiber: ds.Fiber): void {
    if (remove(parked, fiber)) fiber.resume(undefined)
}

/** The one place for a board's workaround that has to follow each timed wake. The hook must not throw. */
export function onTimedWake(hook: () => ds.AsyncVoid): void {
    afterTimedWake = hook
}

function wakeClock(): void {
    if (!clockFiber) clockFiber = runClock.start()
    else if (clockFiber.suspended) clockFiber.resume(true)
}

async function runClock(): Promise<void> {
    while (true) {
        const nowMs = ds.millis()
        plannedWakeMs = alarms.length ? alarms[0].dueMs : Infinity
        if (isPauseDue) {
            // A pause in which actors were still running has not let the runtime in.
            for (hasBeenBusy = true; hasBeenBusy; await ds.sleep(PAUSE_MS)) hasBeenBusy = false
            isPauseDue = false
            sliceEndMs = ds.millis() + SLICE_MS
            afterTimedWake?.start()
        } else if (plannedWakeMs <= nowMs || parked.length) await wakeSome(nowMs)
        else {
            hasBeenBusy = false
            if (await ds.suspend(plannedWakeMs - nowMs)) continue
            // A punctual wake with no turn since means that the processor was idle, so the runtime has had its turn.
            if (!hasBeenBusy && ds.millis() === plannedWakeMs) sliceEndMs = plannedWakeMs + SLICE_MS
            afterTimedWake?.start()
        }
    }
}

/** Timers go first. Parked actors follow one at a time, as all at once would outlast the slice. */
async function wakeSome(nowMs: number): Promise<void> {
    while (alarms.length && alarms[0].dueMs <= nowMs && !isOverdue()) {
        alarms.shift().ring()
        // Lets the woken fiber run, and keeps many alarms at once under the VM's opcode limit.
        await ds.sleep(0)
    }
    if (!parked.length) return
    parked.shift().resume(undefined)
    await ds.sleep(0)
}
