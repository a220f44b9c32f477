// The seam under the drivers: the only file that touches the runtime's pins, converter, PWM, I2C and SPI.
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

type NativeSpi = typeof ds & {
    spiConfigure(miso: number, mosi: number, sck: number, mode: number, hz: number): void
    spiXfer(sent: Buffer, received: Buffer): Promise<void>
}

export const NO_PIN = -1
/** Over 0 in the service's 16 bits, and 0 in the timer's 10. */
const LEAST_DUTY = 0.0001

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

/**
 * A program reaches PWM only through one of the runtime's own services. At 0 that lets go of the pin, which a fan's own
 * pull-up then takes for full speed. At its least value, it holds the pin with no pulses.
 */
export async function setDuty(output: ds.LightBulb, duty: number): Promise<void> {
    await output.intensity.write(Math.max(duty, LEAST_DUTY))
}

/** Writes `request`, or else fills `answer`. False when the chip does not acknowledge. */
export async function transactI2c(address: number, request: Buffer, answer?: Buffer): Promise<boolean> {
    return (await (ds as NativeI2c)._i2cTransaction(address, request, answer)) === 0
}

/** Gives these GPIOs to the SPI controller. Each stays with it until its mode is set. */
export function configureSpi(miso: number, mosi: number, sck: number, mode: number, hz: number): void {
    ;(ds as NativeSpi).spiConfigure(miso, mosi, sck, mode, hz)
}

/** The two may be one buffer. The controller writes to `received` until the end, even if this fiber is killed. */
export async function transactSpi(sent: Buffer, received: Buffer): Promise<void> {
    await (ds as NativeSpi).spiXfer(sent, received)
}
