// What a scenario needs of a board's own image, beyond `probe.ts`. It is imported after the wiring file, and tells the
// host (sim/trial/wired-board.ts) what only the firmware knows.
import { theClock } from "../clock/clock"
import { Actuator, allActuators } from "../parts/actuator"
import { allSensors, Sensor } from "../parts/sensor"
import { ask } from "./host"
import { startOffsetSeconds } from "./simulated-clock"

const CALIBRATION_STEPS = 32

/** The host cannot tell which pins a driver of the user's own moves, or what they mean. */
function showWrites(output: Actuator): void {
    const driver = output.driver()
    const write = driver.write
    driver.write = async level => {
        await write(level)
        ask(["module", output.name, level])
    }
}

/** A scenario gives true values, so the host must work out the raw ones. */
function reportCalibration(part: Sensor): void {
    const { calibrate } = part.declaration()
    const span = calibrate && ask<number[]>(["rawSpan", part.name])
    if (!span) return
    for (let step = 0; step <= CALIBRATION_STEPS; step++) {
        const raw = span[0] + ((span[1] - span[0]) * step) / CALIBRATION_STEPS
        ask(["calibration", part.name, raw, calibrate(raw)])
    }
}

function describeToHost(): void {
    for (const output of allActuators()) if (ask<boolean>(["isUnseen", output.name])) showWrites(output)
    for (const part of allSensors()) reportCalibration(part)
    if (theClock()) ask(["zone", startOffsetSeconds(ask<number>(["wallStart"]))])
}

describeToHost()
