import { sleep } from "../kernel/wait"
import { SensorDriver } from "../parts/sensor"
import { Chip } from "./chip"
import { Pin } from "./hardware"
import { findLevel } from "./samples"
import { exchangeSpi, spiPort } from "./spi"
import { declareUse } from "./use"

interface PulseMeter extends Chip, SensorDriver {
    /** What 1 Hz means. */
    scale: number
}

/** Half a second, during which no other part has the SPI bus. */
const SAMPLE_HZ = 3814
const WAVE_BYTES = 240
const SAMPLES = 8 * WAVE_BYTES
/** About 4 ms of a Pico's time, after which others may run. */
const PULSES_AT_A_TIME = 4

/** Pulses a second, up to 1,000; with `pulsesPerLitre`, a flow meter's litres a minute. It takes a sample, and counts no total. */
export function pulseRate(pin: Pin, options?: { pulsesPerLitre?: number }): SensorDriver {
    const perLitre = options?.pulsesPerLitre
    const meter: PulseMeter = {
        model: "pulseRate",
        port: spiPort({ miso: pin, hz: SAMPLE_HZ }),
        scale: perLitre === undefined ? 1 : 60 / perLitre,
        read: readRate,
    }
    declareUse(meter, { driver: meter.model, chip: meter, quantity: perLitre === undefined ? "rate" : "flow", options })
    return meter
}

async function readRate(this: PulseMeter): Promise<number> {
    const wave = await exchangeSpi(this.port, Buffer.alloc(WAVE_BYTES))
    const firstAt = nextRise(wave, 0)
    let lastAt = firstAt
    let count = 0
    for (let at = firstAt; at < SAMPLES; at = nextRise(wave, at)) {
        lastAt = at
        if (++count % PULSES_AT_A_TIME === 0) await sleep(0)
    }
    // Whole periods are far finer than a count, but take two pulses.
    const perSample = count > 1 ? (count - 1) / (lastAt - firstAt) : count / SAMPLES
    return perSample * SAMPLE_HZ * this.scale
}

function nextRise(wave: Buffer, start: number): number {
    return findLevel(wave, findLevel(wave, start, 0), 1)
}
