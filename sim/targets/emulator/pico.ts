// An emulated Pico through its resets and power cuts. Its flash is all that lasts.
import { InputError } from "../../../support/input-error"
import { Chip } from "./chip"

const FLASH_BYTES = 2 * 1024 * 1024

export interface PicoOptions {
    bootRom: Uint8Array
    flash: Uint8Array
    /** Called for each new chip before it runs, to attach parts and a USB host. */
    onPowerUp?(chip: Chip): void
    onReset?(): void
    onFlashWrite?(): void
}

export class Pico {
    /** Undefined while there is no power. */
    chip?: Chip
    /** While there is no power, this is the flash, and may be changed. */
    flash: Uint8Array

    /** When the chip's clock read 0; without power, the time itself. */
    private originMs = 0

    constructor(private readonly options: PicoOptions) {
        this.flash = options.flash
    }

    nowMs(): number {
        return this.originMs + (this.chip?.nowMs ?? 0)
    }

    setPower(isOn: boolean): void {
        if (isOn && !this.chip) {
            const { bootRom, onPowerUp, onFlashWrite = () => {} } = this.options
            this.chip = new Chip({ bootRom, flash: this.flash, onFlashWrite })
            onPowerUp?.(this.chip)
        } else if (!isOn && this.chip) {
            this.originMs = this.nowMs()
            this.flash = this.chip.mcu.flash.slice(0, FLASH_BYTES)
            this.chip = undefined
        }
    }

    runUntil(timeMs: number): void {
        while (this.chip) {
            this.chip.runUntil(timeMs - this.originMs)
            if (this.chip.fault) {
                throw new InputError(
                    `the emulated Pico has crashed: ${this.chip.fault}. Check that the runtime and the boot ROM are the right files.`,
                )
            }
            if (!this.chip.hasReset) return
            this.setPower(false)
            this.options.onReset?.()
            this.setPower(true)
        }
        this.originMs = Math.max(this.originMs, timeMs)
    }
}
