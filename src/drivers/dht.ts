// The one-wire exchange of Aosong's DHT sensors, with SPI as a sampler.
import * as ds from "@devicescript/core"
import { sleep } from "../kernel/wait"
import { AirChip, AirSensors, airSensors } from "./air-chip"
import { fail } from "./chip"
import { LinePins } from "./one-wire"
import { findLevel, SAMPLE_HZ } from "./samples"
import { exchangeSpi, spiPort } from "./spi"

export interface DhtModel {
    name: string
    /** How long the line is held low to wake it, at 15 bytes a millisecond. */
    startBytes: number
    /** Gives the temperature and the humidity that a frame holds. */
    decode: (frame: Buffer) => number[]
}

interface Dht extends AirChip {
    kind: DhtModel
    askedAtMs?: number
    /** The five bytes of its latest answer; undefined if there was none. */
    frame?: Buffer
}

const POWER_UP_MS = 1000
/** Asked more often than every 2 s, it warms up or stops answering. */
const REST_MS = 2050
/** 6 ms, for the slowest answer. */
const ANSWER_BYTES = 94
const FRAME_BITS = 40
/** 49 µs. A 0 is high for about 27 µs, and a 1 for 70. */
const ONE_SAMPLES = 6
/** About 4 ms of a Pico's time, after which others may run. */
const BITS_AT_A_TIME = 4
/** Its exchange may have to wait for other parts on SPI. */
const PATIENCE_MS = 1000

export function dht(kind: DhtModel, pins: LinePins): AirSensors {
    const port = spiPort({ miso: pins.data, mosi: pins.drive, hz: SAMPLE_HZ })
    const chip: Dht = { model: kind.name, kind, port, patienceMs: PATIENCE_MS, measure }
    return airSensors(chip)
}

async function measure(chip: Dht): Promise<number[]> {
    if (ds.millis() < POWER_UP_MS) return [NaN, NaN]
    if (chip.askedAtMs === undefined || ds.millis() - chip.askedAtMs >= REST_MS) await ask(chip)
    const frame = chip.frame
    if (!frame) fail(chip, "no answer; check its wiring")
    const sum = frame[0] + frame[1] + frame[2] + frame[3]
    if ((sum & 0xff) !== frame[4]) fail(chip, "bad checksum")
    const values = chip.kind.decode(frame)
    // It sends zeros, with a good checksum, for what it has not measured. Only 0 °C can be true.
    if (values[1] === 0) fail(chip, "no result")
    return values
}

async function ask(chip: Dht): Promise<void> {
    chip.frame = undefined
    const startBytes = chip.kind.startBytes
    const wave = Buffer.alloc(startBytes + ANSWER_BYTES)
    wave.fillAt(0, startBytes, 0xff)
    await exchangeSpi(chip.port, wave)
    chip.askedAtMs = ds.millis()
    const frame = Buffer.alloc(FRAME_BITS / 8)
    // The first two high pulses are the line's release and the chip's greeting.
    let fallsAt = 8 * startBytes
    for (let bit = -2; bit < FRAME_BITS; bit++) {
        const risesAt = findLevel(wave, fallsAt, 1)
        fallsAt = findLevel(wave, risesAt, 0)
        if (fallsAt === 8 * wave.length) return
        if (bit >= 0 && fallsAt - risesAt >= ONE_SAMPLES) frame[bit >> 3] |= 0x80 >> (bit & 7)
        if (bit % BITS_AT_A_TIME === 0) await sleep(0)
    }
    chip.frame = frame
}
