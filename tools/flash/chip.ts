// Whether the chip that answers on a port can run a runtime.
import { InputError } from "../../support/input-error"
import type { Platform } from "./runtime"

export interface Chip {
    /** Such as `ESP32-C3`. */
    name: string
    /** 100 times the major revision plus the minor, as in an image's header. */
    revision?: number
}

/** In the header of an image. */
const NEWEST_REVISION = { at: 17, unset: [0, 0xffff] }
/** The stock boot loader refuses a later C3, and resets for ever. */
const NEWEST_STOCK_C3 = 99

/** From what either esptool says of it, such as "ESP32-C3 (QFN32) (revision v0.4)". */
export function chipOf(name: string, description: string): Chip {
    const [, major, minor] = /revision v(\d+)\.(\d+)/.exec(description) ?? []
    return { name, revision: major === undefined ? undefined : 100 * Number(major) + Number(minor) }
}

export function chipName({ chip }: Platform): string {
    return chip.toUpperCase().replace(/^ESP32(?=.)/, "ESP32-")
}

export function noLoader(port: string): InputError {
    return new InputError(`no ESP32 answers on ${port}. Hold its BOOT button while you plug it in, and retry.`)
}

export function wrongChip(platform: Platform, port: string, name: string): InputError {
    return new InputError(
        `the chip on ${port} is an ${name}, and ${platform.board} has an ${chipName(platform)}, so nothing was written. Check --board.`,
    )
}

/** Throws an InputError unless this runtime starts on that chip. */
export function checkChip(platform: Platform, port: string, { name, revision = 0 }: Chip, runtime: Buffer): void {
    if (name !== chipName(platform)) throw wrongChip(platform, port, name)
    const newest = runtime.readUInt16LE(NEWEST_REVISION.at)
    if (platform.chip !== "esp32c3") return
    if (revision <= (NEWEST_REVISION.unset.includes(newest) ? NEWEST_STOCK_C3 : newest)) return
    throw new InputError(
        `the chip on ${port} is an ESP32-C3 of revision ${Math.floor(revision / 100)}.${revision % 100}, on which the ` +
            "DeviceScript runtime does not start, so nothing was written. It needs revision 0.3 or 0.4, which sellers " +
            "rarely state. Use an ESP32-S3 (esp32s3_devkit_m), a classic ESP32 (esp32_devkit_c) or a Pico (pico, pico_w).",
    )
}
