// A waveform as SPI has sampled it: eight samples a byte, the earliest in the highest bit.

/** 8.2 µs a sample. An ESP32-C3 or S3 cannot go under 78 kHz. */
export const SAMPLE_HZ = 122_070

/** The index of the first sample from `start` on that has this level; the number of samples if there is none. */
export function findLevel(samples: Buffer, start: number, level: 0 | 1): number {
    const otherLevel = level ? 0 : 0xff
    let at = start >> 3
    let matches = at < samples.length ? (samples[at] ^ otherLevel) & (0xff >> (start & 7)) : 0
    while (matches === 0) {
        if (++at >= samples.length) return 8 * samples.length
        matches = samples[at] ^ otherLevel
    }
    let index = 8 * at + 7
    while ((matches >>= 1) > 0) index--
    return index
}
