import { sleep } from "../kernel/wait"
import { transfer } from "./hardware"

export interface Chip {
    model: string
    address: number
}

export function fail(chip: Chip, problem: string): never {
    throw new Error(`${chip.model} at 0x${Buffer.from([chip.address]).toString("hex")}: ${problem}`)
}

/** Sends a command, and gives the chip the time that it needs for it. */
export async function send(chip: Chip, command: Buffer, busyMs?: number): Promise<void> {
    if (!(await transfer(chip.address, command))) fail(chip, "no answer; check its wiring")
    if (busyMs === undefined) return
    // The clock stands still while a fiber runs, so a sleep counts from before the transfer: on an RP2040, up to 10 ms
    // too early. The first sleep brings the clock up to date, to the whole millisecond below.
    await sleep(1)
    if (busyMs > 0) await sleep(busyMs + 1)
}

export async function receive(chip: Chip, length: number): Promise<Buffer> {
    const answer = Buffer.alloc(length)
    if (!(await transfer(chip.address, hex``, answer))) fail(chip, "no result")
    return answer
}

/** Checks the bytes from `start` against the CRC-8 at `end`, as Sensirion and Aosong compute it. */
export function checkCrc(chip: Chip, bytes: Buffer, start: number, end: number): void {
    let crc = 0xff
    while (start < end) {
        crc ^= bytes[start++]
        for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x80 ? 0x131 : 0)
    }
    if (crc !== bytes[end]) fail(chip, "bad CRC")
}
