// How `weensy build` learns the wiring: each driver says what it takes from the board.
import * as ds from "@devicescript/core"
import type { Chip } from "./chip"
import type { Pin } from "./hardware"

export interface Use {
    driver: string
    pin?: Pin
    role?: ds.Role
    /** What it talks to on I2C or SPI. Drivers that share a chip, or a 1-Wire line, give the same object. */
    chip?: Chip
    /** Which of its chip's measurements it gives. */
    quantity?: string
    /** Which of its chip's pins it is. */
    channel?: number
    /** The name of a part that is neither a sensor nor an actuator. */
    name?: string
    options?: unknown
}

let onUse: (driver: unknown, use: Use) => void

export function watchUses(watcher: (driver: unknown, use: Use) => void): void {
    onUse = watcher
}

/** A closure in the caller would keep `use` alive with its whole frame, so drivers are objects whose functions take `this`. */
export function declareUse(driver: unknown, use: Use): void {
    if (onUse) onUse(driver, use)
}
