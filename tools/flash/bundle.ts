// One UF2 file with the runtime, the program and its settings, to drag onto a Pico.
import { InputError } from "../../support/input-error"
import { type BoardSettings, boardSettings, SETTINGS_FILE } from "../project/network-settings"
import { rememberProgram } from "../serial/sources"
import type { Program } from "../compile/program"
import { obtainRuntime, type Platform, platformOf, readBinary, type RuntimeOptions } from "./runtime"
import { storeImage } from "./store"
import { FlashImage } from "./uf2"

/** What the local file holds for this board. One without a radio gets no credentials. */
export function settingsFor(root: string, { hasRadio, family }: Platform): BoardSettings {
    if (hasRadio) return boardSettings(root, { hasTls: family === "esp32" })
    const { settings } = boardSettings(root, { hasTls: true })
    return {
        settings: Object.fromEntries(Object.entries(settings).filter(([key]) => !/^(MQTT_|DEVICE_NAME$)/.test(key))),
    }
}

/** Under the keys that the runtime's Settings and Wi-Fi services use in the store. */
function storeEntries({ settings, wifi }: BoardSettings): Record<string, Uint8Array> {
    const given = Object.entries(settings).filter(([, value]) => value.length > 0)
    return {
        ...Object.fromEntries(given.map(([key, value]) => [`:${key}`, value])),
        ...(wifi && { wifi_ssid: Buffer.from(wifi.ssid), wifi_psk: Buffer.from(wifi.password) }),
    }
}

/** The runtime in a file, with a new store that holds the program and these entries. */
export function bundleImage(platform: Platform, runtimeFile: string, bytecode: Uint8Array, entries = {}): FlashImage {
    const image = FlashImage.fromUf2(readBinary(runtimeFile), runtimeFile)
    image.write(platform.storeAt, storeImage(platform.storePages, bytecode, entries))
    return image
}

export async function bundleUf2(options: RuntimeOptions & { board: string; program: Program }): Promise<Uint8Array> {
    const { root, board, program, log } = options
    const platform = platformOf(board)
    if (platform.family !== "rp2040")
        throw new InputError(`${board} takes no UF2 file; use "weensy flash --board ${board}"`)
    const entries = storeEntries(settingsFor(root, platform))
    const image = bundleImage(platform, await obtainRuntime(platform, options), program.bytecode, entries)
    if (Object.keys(entries).length > 0)
        log?.(`  the file holds the settings of ${SETTINGS_FILE}, passwords too: do not share it`)
    rememberProgram(root, program)
    return image.toUf2()
}
