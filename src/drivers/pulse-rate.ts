import { sleep } from "../kernel/wait"
import { SensorDriver } from "../parts/sensor"
import { Chip } from "./chip"
import { Pin } from "./hardware"
import { findLevel } from "./samples"
import { exchangeSpi, spiPort } from "./spi"
import { declareUse } from "./use"

interface PulseRateOptions {
    /** Makes it give a flow meter's litres a minute. */
    pulsesPerLitre?: number
    /** For an ESP32-C3 or S3, which cannot sample slowly. It keeps 4 KB of the heap. */
    fastSampling?: boolean
}

interface PulseMeter extends Chip, SensorDriver {
    /** What 1 Hz means. */
    scale: number
    /** Kept, as a heap that has been in use for long may have no gap so large. */
    longWave?: Buffer
}

/** Half a second, during which no other part has the SPI bus. */
const SAMPLE_HZ = 3814
const WAVE_BYTES = 240
/** The lowest rate of a C3 or S3, for 0.4 s: nearly the longest transfer. */
const FAST_SAMPLE_HZ = 78_125
const FAST_WAVE_BYTES = 3904
/** About 4 ms of a Pico's time, after which others may run. */
const PULSES_AT_A_TIME = 4

/** Pulses a second, up to 1,000; with `pulsesPerLitre`, a flow meter's litres a minute. It takes a sample, and counts no total. */
export function pulseRate(pin: Pin, options?: PulseRateOptions): SensorDriver {
    const perLitre = options?.pulsesPerLitre
    const meter: PulseMeter = {
        model: "pulseRate",
        port: spiPort({ miso: pin, hz: options?.fastSampling ? FAST_SAMPLE_HZ : SAMPLE_HZ }),
        scale: perLitre === undefined ? 1 : 60 / perLitre,
        read: readRate,
    }
    if (options?.fastSampling) meter.longWave = Buffer.alloc(FAST_WAVE_BYTES)
    declareUse(meter, { driver: meter.model, chip: meter, quantity: perLitre === undefined ? "rate" : "flow", options })
    return meter
}

async function readRate(this: PulseMeter): Promise<number> {
    const wave = await exchangeSpi(this.port, this.longWave ?? Buffer.alloc(WAVE_BYTES))
    const samples = 8 * wave.length
    const firstAt = nextRise(wave, 0)
    let lastAt = firstAt
    let count = 0
    for (let at = firstAt; at < samples; at = nextRise(wave, at)) {
        lastAt = at
        if (++count % PULSES_AT_A_TIME === 0) await sleep(0)
    }
    // Whole periods are far finer than a count, but take two pulses.
    const perSample = count > 1 ? (count - 1) / (lastAt - firstAt) : count / samples
    return perSample * this.port.hz * this.scale
}

function nextRise(wave: Buffer, start: number): number {
    return findLevel(wave, findLevel(wave, start, 0), 1)
}
