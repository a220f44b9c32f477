// An ESP32-S2, S3 or C3 has USB of its own, and the runtime talks only there. Many boards have a second socket, behind
// a serial chip, through which the runtime can be installed but is never heard.
import { InputError } from "../../support/input-error"
import { boardPorts, choosePort, ESPRESSIF, portAt, type PortInfo } from "../serial/port"
import { chipName } from "./chip"
import type { Platform } from "./runtime"

const CHIPS_WITH_USB = ["esp32s2", "esp32s3", "esp32c3"]

/** A sentence to append to a message, or nothing for a board that has no wrong socket. */
export function socketAdvice(platform: Platform): string {
    if (!CHIPS_WITH_USB.includes(platform.chip)) return ""
    return ` An ${chipName(platform)} answers only on its native USB socket: use the one marked USB or OTG, not UART or COM. If no port appears there, hold BOOT while you plug it in.`
}

/** The port that the user names, or else the one that may be the board. Throws an InputError for the wrong socket. */
export function chooseSocket(platform: Platform, ports: PortInfo[], named?: string): string {
    const advice = socketAdvice(platform)
    if (!advice) return named ?? choosePort(ports, platform.family)
    const native = ports.filter(({ vendorId }) => vendorId?.toLowerCase() === ESPRESSIF)
    const path = named ?? choosePort(native.length > 0 ? native : ports, platform.family)
    const [known] = boardPorts([portAt(ports, path)], "esp32")
    const isSerialChip = known && known.vendorId?.toLowerCase() !== ESPRESSIF
    if (isSerialChip) throw new InputError(`${path} is a USB-to-serial chip, so nothing was written.${advice}`)
    return path
}
