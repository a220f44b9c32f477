import { sleep } from "../kernel/wait"
import { SensorDriver } from "../parts/sensor"
import { Chip, fail } from "./chip"
import { Pin } from "./hardware"
import { findLevel, SAMPLE_HZ } from "./samples"
import { exchangeSpi, spiPort } from "./spi"
import { declareUse } from "./use"

/** The pins of an ultrasonic ranger, and what it measures. */
export interface Hcsr04Options {
    trigger: Pin
    echo: Pin
    /** How high it hangs over the floor of a tank. With this it gives the water's depth, and not its distance. */
    heightCm?: number
}

interface Ranger extends Chip, SensorDriver {
    heightCm?: number
}

/** 29 ms: the burst, and an echo from 4.5 m. With no echo, the pin stays high for longer. */
const WAVE_BYTES = 440
/** High for 33 µs; it needs 10. */
const TRIGGER = 0xf0
const CM_PER_SAMPLE = 1_000_000 / SAMPLE_HZ / 58
/** For the last burst to die away, if it is read without a pause. */
const REST_MS = 60

/** An HC-SR04 or JSN-SR04T ultrasonic ranger, in cm. */
export function hcsr04(options: Hcsr04Options): SensorDriver {
    const port = spiPort({ miso: options.echo, mosi: options.trigger, hz: SAMPLE_HZ })
    const heightCm = options.heightCm
    const ranger: Ranger = { model: "HC-SR04", port, heightCm, read: readRanger }
    declareUse(ranger, { driver: ranger.model, chip: ranger, quantity: "distance", options: { heightCm } })
    return ranger
}

async function readRanger(this: Ranger): Promise<number> {
    await sleep(REST_MS)
    const wave = Buffer.alloc(WAVE_BYTES)
    wave[0] = TRIGGER
    await exchangeSpi(this.port, wave)
    const risesAt = findLevel(wave, 0, 1)
    if (risesAt === 0 || risesAt === 8 * WAVE_BYTES) fail(this, "no answer; check its wiring")
    const fallsAt = findLevel(wave, risesAt, 0)
    if (fallsAt === 8 * WAVE_BYTES) fail(this, "no echo")
    const distanceCm = (fallsAt - risesAt) * CM_PER_SAMPLE
    // An empty tank may read a little deeper than it is.
    return this.heightCm === undefined ? distanceCm : Math.max(0, this.heightCm - distanceCm)
}
