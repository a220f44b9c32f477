// 1-Wire as a waveform on SPI. MOSI pulls the line low through a transistor, and MISO listens to the line.
import { sleep } from "../kernel/wait"
import { Chip } from "./chip"
import { Pin } from "./hardware"
import { exchangeSpi, spiPort } from "./spi"

/** A line with DS18B20 probes on it. */
export interface OneWire extends Chip {
    /**
     * Resets the line and sends the bytes. Each bit from `listenFrom` on that a probe holds low is cleared in place.
     * False if no probe answered the reset.
     * @internal
     */
    exchange(bytes: Buffer, listenFrom: number): Promise<boolean>
}

/** The two pins of a line that the board and a part both pull low. */
export interface LinePins {
    /** To the part's data wire. */
    data: Pin
    /** To the base of a transistor that pulls that wire low. */
    drive: Pin
}

/** 4.1 µs a bit, 33 µs a byte. */
const LINE_HZ = 244_141
/** Low for 524 µs, and then free for as long. */
const RESET_BYTES = 16
/** 68 µs after the reset, when the earliest probe and the latest both hold the line. */
const PRESENCE_AT = RESET_BYTES + 2
const PRESENCE_SAMPLE = 0x80
/** A slot of 66 µs, and 33 µs more for a long cable to rise. */
const SLOT_BYTES = 3
/** Low for 4 µs, or for the whole slot. */
const ONE_SLOT = 0x0080
const ZERO_SLOT = 0xffff
/** 10 µs into the slot; a probe's bit holds for 15. */
const ANSWER_SAMPLE = 0x20

/** A line for DS18B20 probes on two of the board's pins, with a transistor. Give it to `ds18b20`. */
export function oneWire(pins: LinePins): OneWire {
    return { model: "DS18B20", port: spiPort({ miso: pins.data, mosi: pins.drive, hz: LINE_HZ }), exchange }
}

/** It lets others run after each byte, as all at once would hold up a Pico for long enough to miss a button's tap. */
async function exchange(this: OneWire, bytes: Buffer, listenFrom: number): Promise<boolean> {
    const wave = Buffer.alloc(slotsAt(bytes.length))
    wave.fillAt(0, RESET_BYTES, 0xff)
    for (let index = 0; index < bytes.length; index++) {
        const first = slotsAt(index)
        for (let bit = 0; bit < 8; bit++) {
            wave.setAt(first + SLOT_BYTES * bit, "u16", (bytes[index] >> bit) & 1 ? ONE_SLOT : ZERO_SLOT)
        }
        await sleep(0)
    }
    await exchangeSpi(this.port, wave)
    for (let index = listenFrom; index < bytes.length; index++) {
        const first = slotsAt(index)
        for (let bit = 0; bit < 8; bit++) {
            if (!(wave[first + SLOT_BYTES * bit] & ANSWER_SAMPLE)) bytes[index] &= ~(1 << bit)
        }
        await sleep(0)
    }
    return !(wave[PRESENCE_AT] & PRESENCE_SAMPLE)
}

/** Where in the wave a byte's eight slots begin. */
function slotsAt(index: number): number {
    return 2 * RESET_BYTES + 8 * SLOT_BYTES * index
}

/** For bytes that end in their CRC-8, as Dallas computes it. All zeros pass. */
export function hasSoundCrc(bytes: Buffer): boolean {
    let crc = 0
    for (let at = 0; at < bytes.length; at++) {
        crc ^= bytes[at]
        for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0x8c : 0)
    }
    return crc === 0
}
