// What a board is given of the project's .env.local.
import { InputError } from "../../support/input-error"
import { type BoardSettings, boardSettings, SETTINGS_FILE } from "../project/network-settings"
import type { Platform } from "./runtime"
import type { Entries } from "./store"

export type Wifi = NonNullable<BoardSettings["wifi"]>

/** Names the network that a board was given without a password, as its runtime does not tell. */
export const OPEN_NETWORK_SETTING = "~openWifi"

/** Wi-Fi allows 32 and 64. An ESP32's runtime cuts off the last byte of either. */
const LONGEST_BYTES = { rp2040: { ssid: 32, password: 64 }, esp32: { ssid: 31, password: 63 } }

function checkWifi({ ssid, password }: Wifi, { family, board }: Platform): void {
    const longest = LONGEST_BYTES[family]
    const refuse = (key: string, most: number, remedy: string): never => {
        throw new InputError(`${key} is over the ${most} bytes that ${board} can use; ${remedy}`, {
            file: SETTINGS_FILE,
        })
    }
    if (Buffer.byteLength(ssid) > longest.ssid) refuse("WIFI_SSID", longest.ssid, "give the network a shorter name")
    if (Buffer.byteLength(password) > longest.password)
        refuse("WIFI_PWD", longest.password, "use the network's passphrase, not its key of 64 digits")
}

/** What the local file holds for this board. One without a radio gets no credentials. */
export function settingsFor(root: string, platform: Platform): BoardSettings {
    const given = boardSettings(root, { hasTls: platform.family === "esp32" || !platform.hasRadio })
    if (platform.hasRadio) {
        if (given.wifi) checkWifi(given.wifi, platform)
        return given
    }
    const isOwn = ([key]: [string, unknown]): boolean => !/^(MQTT_|NTFY_|WEBHOOK_|DEVICE_NAME$)/.test(key)
    return { settings: Object.fromEntries(Object.entries(given.settings).filter(isOwn)) }
}

/** A store's entries with these settings, under the keys of the runtime's own services. Empty values are left out. */
export function storeEntries({ settings, wifi }: BoardSettings, before: Entries = {}): Entries {
    const entries = {
        ...before,
        ...Object.fromEntries(Object.entries(settings).map(([key, value]) => [`:${key}`, value])),
        ...(wifi && { wifi_ssid: Buffer.from(wifi.ssid), wifi_psk: Buffer.from(wifi.password) }),
    }
    // An empty password is a value: that of an open network.
    return Object.fromEntries(Object.entries(entries).filter(([key, value]) => value.length > 0 || key === "wifi_psk"))
}
