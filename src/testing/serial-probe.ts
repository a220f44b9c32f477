// What a test build needs on a real board, beyond `probe.ts`. It is imported after the firmware.
import { allActuators, OutputDriver } from "../parts/actuator"
import { allStored } from "../store/stored"

const SENDS_PER_CHANGE = 3

/** A write is not acknowledged, and one that noise took would look like an output that the firmware left on. */
function repeatChanges(driver: OutputDriver): void {
    const write = driver.write
    let latest: number
    driver.write = async level => {
        const sends = level === latest ? 1 : SENDS_PER_CHANGE
        latest = level
        for (let sent = 0; sent < sends && level === latest; sent++) await write(level)
    }
}

function hardenOutputs(): void {
    for (const output of allActuators()) {
        if ((output.driver() as { busIndex?: number })?.busIndex !== undefined) repeatChanges(output.driver())
    }
}

// A test must not read the board's own overrides, budgets and memories, nor leave its own to the real firmware.
for (const record of allStored()) (record as { key: string }).key = `test ${record.key}`
// By the time that this runs, the probe has wired the parts.
hardenOutputs.start()
