// Joins the emulated SPI controllers to simulated parts, by which pins the runtime has given to each.
import { GPIOPinState } from "rp2040js"
import { type Clock, SelectedChip, shiftByte, type SpiChip } from "../../chips"
import type { Chip } from "./chip"

const SPI_FUNCTION = 1
/** A byte that comes later than this after the end of the last begins a new transfer. */
const GAP_US = 50

/** `onTransfer` is called before a part is read through this MISO pin. */
export function attachSpi(chip: Chip, parts: SpiChip[], nowMs: Clock, onTransfer: (miso: number) => void): void {
    const { gpio, spi } = chip.mcu
    for (const part of parts) {
        if (!(part instanceof SelectedChip) || part.pins.cs === undefined) continue
        gpio[part.pins.cs].addListener(state => {
            if (state === GPIOPinState.Low) onTransfer(part.pins.miso!)
            part.select(state === GPIOPinState.Low)
        })
    }
    let endedUs = -Infinity
    chip.onSpiByte = (index, byte) => {
        const has = (pin?: number): boolean =>
            pin !== undefined && gpio[pin].functionSelect === SPI_FUNCTION && ((pin >> 3) & 1) === index
        const { clockFrequency: hz, spiMode: mode } = spi[index]
        const startUs = 1000 * nowMs()
        const heard = parts.filter(part => has(part.pins.miso))
        if (startUs > endedUs + GAP_US) for (const { pins } of heard) onTransfer(pins.miso!)
        if (heard.length > 0) endedUs = startUs + 8e6 / hz
        return shiftByte(parts, { hz, mode, has }, byte, startUs)
    }
}
