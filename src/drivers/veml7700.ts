import { SensorDriver } from "../parts/sensor"
import { Chip, fail } from "./chip"
import { send, transfer } from "./i2c"
import { declareUse } from "./use"

const CONFIGURATION = 0x00
const LIGHT = 0x04
const SHUT_DOWN = 0x0001
/** A gain of 1/8 for 25 ms, which reaches to full sun. */
const BRIGHT = 0x1300
const BRIGHT_MS = 25
const BRIGHT_LUX_PER_COUNT = 2.1504
/** A gain of 2 for 100 ms, which is 64 times as fine. */
const DIM = 0x0800
const DIM_MS = 100
const DIM_LUX_PER_COUNT = BRIGHT_LUX_PER_COUNT / 64
/** Under this many counts the first measurement is too coarse. */
const FEWEST_COUNTS = 100
/** Its oscillator may be 30 % slow, and takes 2.5 ms to start. */
const SLOWEST = 1.3
const WAKING_MS = 3
/** Beyond this the correction runs away, and the chip is outside its range. */
const MOST_LUX = 140_000

/** A Vishay VEML7700, in lux. It shows a thirtieth of a lux at dusk, and still reads in full sun. */
export function veml7700(): SensorDriver {
    const chip: Chip & SensorDriver = { model: "VEML7700", address: 0x10, read: readLux }
    declareUse(chip, { driver: chip.model, chip, quantity: "lux" })
    return chip
}

/** There is no `open`: each read sets the chip up from nothing, as one that has lost power is shut down. */
async function readLux(this: Chip): Promise<number> {
    const counts = await measure(this, BRIGHT, BRIGHT_MS)
    if (counts < FEWEST_COUNTS) return DIM_LUX_PER_COUNT * (await measure(this, DIM, DIM_MS))
    // At this gain it reads too low in bright light. The polynomial is that of Vishay's application note.
    const lux = BRIGHT_LUX_PER_COUNT * counts
    return Math.min(MOST_LUX, lux * (1.0023 + lux * (8.1488e-5 + lux * (-9.3924e-9 + lux * 6.0135e-13))))
}

async function measure(chip: Chip, configuration: number, lastsMs: number): Promise<number> {
    // Its settings may change only while it is shut down.
    await configure(chip, configuration | SHUT_DOWN)
    await configure(chip, configuration, Math.ceil(WAKING_MS + SLOWEST * lastsMs))
    const counts = await readWord(chip, LIGHT)
    if ((await readWord(chip, CONFIGURATION)) !== configuration)
        fail(chip, "it has lost its settings; check its supply")
    return counts
}

async function configure(chip: Chip, configuration: number, busyMs?: number): Promise<void> {
    await send(chip, Buffer.from([CONFIGURATION, configuration & 0xff, configuration >> 8]), busyMs)
}

/** In one transfer, as it forgets the register at a stop. */
async function readWord(chip: Chip, register: number): Promise<number> {
    const answer = Buffer.alloc(2)
    if (!(await transfer(chip.address, Buffer.from([register]), answer))) fail(chip, "no result")
    return answer[0] | (answer[1] << 8)
}
