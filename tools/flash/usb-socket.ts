// An ESP32-S2, S3 or C3 has USB of its own, and the runtime talks only there. Many boards have a second socket, behind
// a serial chip, through which the runtime can be installed but is never heard.
import { existsSync, realpathSync } from "node:fs"
import { InputError } from "../../support/input-error"
import { boardPorts, choosePort, ESPRESSIF, type PortInfo } from "../serial/port"
import type { Platform } from "./runtime"

const CHIPS_WITH_USB = ["esp32s2", "esp32s3", "esp32c3"]

/** A sentence to append to a message, or nothing for a board that has no wrong socket. */
export function socketAdvice({ chip }: Platform): string {
    if (!CHIPS_WITH_USB.includes(chip)) return ""
    const name = chip.toUpperCase().replace("ESP32", "ESP32-")
    return ` An ${name} answers only on its native USB socket: use the one marked USB or OTG, not UART or COM. If no port appears there, hold BOOT while you plug it in.`
}

/** The port that the user names, or else the one that may be the board. Throws an InputError for the wrong socket. */
export function chooseSocket(platform: Platform, ports: PortInfo[], named?: string): string {
    const advice = socketAdvice(platform)
    if (!advice) return named ?? choosePort(ports, platform.family)
    const native = ports.filter(({ vendorId }) => vendorId?.toLowerCase() === ESPRESSIF)
    const path = named ?? choosePort(native.length > 0 ? native : ports, platform.family)
    // It may be a link, as those in /dev/serial/by-id are.
    const names = [path, existsSync(path) ? realpathSync(path) : path]
    const isSerialChip = boardPorts(ports, "esp32").some(port => names.includes(port.path) && !native.includes(port))
    if (isSerialChip) throw new InputError(`${path} is a USB-to-serial chip, so nothing was written.${advice}`)
    return path
}
