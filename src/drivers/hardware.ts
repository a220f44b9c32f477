// The seam under the drivers: the only file that touches the runtime's pins, converter, PWM and I2C.
// The desktop VM has none of them; there, stand-in.ts supplies what this file calls.
import * as ds from "@devicescript/core"

export type Pin = ds.PinBase

/** Native in the runtime. `@devicescript/gpio` declares them too, but brings a polling timer of its own. */
export interface NativePin {
    label: string
    value: number
    setMode(mode: ds.GPIOMode): void
}

type NativeI2c = typeof ds & {
    _i2cTransaction(address: number, request: Buffer, answer: Buffer): Promise<number>
}

/** What a driver takes from the board. */
export interface Use {
    driver: string
    pin?: Pin
    role?: ds.Role
    address?: number
    /** Which of its chip's measurements it gives. */
    quantity?: string
    options?: unknown
}

let onUse: (driver: unknown, use: Use) => void

export function watchUses(watcher: (driver: unknown, use: Use) => void): void {
    onUse = watcher
}

/**
 * Lets `weensy build` check the wiring. On a board nobody listens, and `use` is garbage, unless the caller makes a
 * closure, which keeps its whole frame. So the greenhouse's drivers are objects whose functions take `this`.
 */
export function declared<Driver>(use: Use, driver: Driver): Driver {
    if (onUse) onUse(driver, use)
    return driver
}

/** One call sets the level and then the direction. Plain `Output` would drive low first, and close an active-low relay. */
export function drivePin(pin: Pin, isHigh: boolean): void {
    ;(pin as unknown as NativePin).setMode(isHigh ? ds.GPIOMode.OutputHigh : ds.GPIOMode.OutputLow)
}

/** 0 or 1 in an input mode; in `AnalogIn`, the share of the converter's full scale. */
export function readPin(pin: Pin, mode: ds.GPIOMode): number {
    const native = pin as unknown as NativePin
    native.setMode(mode)
    return native.value
}

/** A program reaches PWM only through one of the runtime's own services. */
export async function setDuty(output: ds.LightBulb, duty: number): Promise<void> {
    await output.intensity.write(duty)
}

/** Writes `request`, or else fills `answer`. False when the chip does not acknowledge. */
export async function transfer(address: number, request: Buffer, answer?: Buffer): Promise<boolean> {
    return (await (ds as NativeI2c)._i2cTransaction(address, request, answer)) === 0
}
