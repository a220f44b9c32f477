import { sleep } from "../kernel/wait"
import type { SpiPort } from "./spi"

export interface Chip {
    /** The chip's name, as its faults give it. */
    model: string
    /** Its address, if it is on I2C. */
    address?: number
    /** Its pins, if it is on SPI. */
    port?: SpiPort
}

/** One chip that works for several parts, whose actors start, crash and are killed independently. */
export interface SharedChip extends Chip {
    /** Longer than any exchange with it. Default 240. */
    patienceMs?: number
    /** Goes up when a part takes the chip, or gets on with its exchange. */
    turn?: number
    isInUse?: boolean
}

const TURN_POLL_MS = 20
const DEFAULT_PATIENCE_MS = 240

export function fail(chip: Chip, problem: string): never {
    const place = chip.port ? "" : ` at 0x${Buffer.from([chip.address]).toString("hex")}`
    throw new Error(`${chip.model}${place}: ${problem}`)
}

/**
 * An actor that is killed never gives the chip back, as no `finally` runs. The next one waits until the chip must have
 * finished whatever it was told, and takes it. The polls are counted, so that a stalled board does not use them up.
 */
export async function takeTurn(chip: SharedChip): Promise<void> {
    for (let waitedMs = 0; chip.isInUse && waitedMs < (chip.patienceMs ?? DEFAULT_PATIENCE_MS);) {
        const seen = chip.turn
        await sleep(TURN_POLL_MS)
        waitedMs = chip.turn === seen ? waitedMs + TURN_POLL_MS : 0
    }
    chip.turn = (chip.turn ?? 0) + 1
    chip.isInUse = true
}
