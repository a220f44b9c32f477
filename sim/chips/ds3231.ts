import type { Clock } from "./chip"
import { ClockChip } from "./clock-chip"

const HAS_STOPPED = { register: 0x0f, bit: 0x80 }
const TWELVE_HOURS = { register: 2, bit: 0x40 }

/** Maxim DS3231. */
export class Ds3231 extends ClockChip {
    protected readonly registers = new Uint8Array(0x13)
    protected readonly layout = { time: [0, 1, 2, 3, 4, 5, 6], hasStopped: HAS_STOPPED, twelveHours: TWELVE_HOURS }

    constructor(nowMs: Clock, address = 0x68) {
        super(address, nowMs)
    }
}
