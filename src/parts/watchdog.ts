// Pulses for hardware that cuts the power, or resets the board, when they stop.
import { demand, toError } from "../kernel/errors"
import { sleep } from "../kernel/wait"
import { Actuator, allActuators, OutputDriver } from "./actuator"
import { raiseAlert, settleAlert } from "./alerts"

/** How often an outside watchdog is fed, and for which outputs. */
export interface WatchdogOptions {
    /** From one pulse to the next. Default 1,000. */
    periodMs?: number
    /** The outputs that must be well. Default: all. */
    outputs?: Actuator[]
}

const DEFAULT_PERIOD_MS = 1000
const SHORTEST_PERIOD_MS = 20
const ALERT_NAME = "watchdog"

/** Not supervised, and with no deadline: whatever goes wrong here stops the pulses, which is the safe way to fail. */
async function feed(driver: OutputDriver, options: WatchdogOptions): Promise<void> {
    const halfMs = (options.periodMs ?? DEFAULT_PERIOD_MS) / 2
    for (let level = 0; ; await sleep(halfMs)) {
        const isWell = (options.outputs ?? allActuators()).every(output => output.isRunning() && output.isInHand())
        level = isWell ? 1 - level : 0
        try {
            await driver.write(level)
            settleAlert(ALERT_NAME)
        } catch (thrown) {
            raiseAlert(ALERT_NAME, `the watchdog cannot be fed (${toError(thrown).message}); check its wiring`)
        }
    }
}

/** @manifest */
function checkWatchdog(driver: OutputDriver, options: WatchdogOptions): void {
    const periodMs = options.periodMs ?? DEFAULT_PERIOD_MS
    demand(driver?.write, ALERT_NAME, "needs an output's driver, such as digitalOut(pin)")
    demand(
        periodMs >= SHORTEST_PERIOD_MS && periodMs < Infinity,
        ALERT_NAME,
        `periodMs must be ${SHORTEST_PERIOD_MS} or more`,
    )
}

/** Feeds an outside watchdog or a pulse-held relay with a square wave, only while the outputs' actors are well. */
export function feedWatchdog(driver: OutputDriver, options?: WatchdogOptions): void {
    checkWatchdog(driver, options ?? {})
    feed.start(driver, options ?? {})
}
