import * as ds from "@devicescript/core"
import { sleep } from "../kernel/wait"
import { Chip, fail } from "./chip"
import { transactI2c } from "./hardware"

/** A refusal takes under a millisecond. On a bus that is held low, an ESP32 waits a second, with the whole VM stopped. */
const STUCK_AFTER_MS = 500
/** So a stuck bus takes a tenth of the time, and makes no limit more than a second late. */
const STUCK_REST_MS = 10_000

let isTimingFailure: boolean
let restsUntilMs: number

/** Writes `request`, and then, with no stop between, fills `answer`. False when the chip does not acknowledge, or the bus is stuck. */
export async function transfer(address: number, request: Buffer, answer?: Buffer): Promise<boolean> {
    while (isTimingFailure) await sleep(1)
    if (ds.millis() < restsUntilMs) return false
    const startMs = ds.millis()
    if (await transactI2c(address, request, answer)) return true
    isTimingFailure = true
    timeFailure.start(startMs)
    return false
}

/** In a fiber of its own, which sees the clock after the transfer, and outlives the actor that the failure ends. */
async function timeFailure(startMs: number): Promise<void> {
    await sleep(1)
    if (ds.millis() - startMs >= STUCK_AFTER_MS) restsUntilMs = ds.millis() + STUCK_REST_MS
    isTimingFailure = false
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

/** For a chip that is first told where to read. */
export async function readRegisters(chip: Chip, first: number, length: number): Promise<Buffer> {
    await send(chip, Buffer.from([first]))
    return await receive(chip, length)
}

/** Sensirion's answer: words of 16 bits, each followed by its CRC. */
export async function receiveWords(chip: Chip, count: number): Promise<number[]> {
    const bytes = await receive(chip, 3 * count)
    const words: number[] = []
    for (let at = 0; at < bytes.length; at += 3) {
        checkCrc(chip, bytes, at, at + 2)
        words.push((bytes[at] << 8) | bytes[at + 1])
    }
    return words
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
