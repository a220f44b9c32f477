import type { Clock } from "./chip"
import { ClockChip } from "./clock-chip"

const HAS_STOPPED = { register: 4, bit: 0x80 }
const TWELVE_HOURS = { register: 0, bit: 0x02 }

/** NXP PCF85063A. */
export class Pcf85063 extends ClockChip {
    protected readonly registers = new Uint8Array(0x12)
    protected readonly layout = { time: [4, 5, 6, 8, 7, 9, 10], hasStopped: HAS_STOPPED, twelveHours: TWELVE_HOURS }

    constructor(nowMs: Clock, address = 0x51) {
        super(address, nowMs)
    }
}
