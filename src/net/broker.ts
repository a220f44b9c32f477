// Where the broker is. Flashing copies this from the project's .env.local to the board's settings, so that it is in
// no source file and no program.
import { readSetting } from "../store/settings"

export interface Broker {
    host: string
    port: number
    tls?: boolean
    user?: string
    password?: string
    /** What Home Assistant calls the device. */
    deviceName?: string
    /** Where Home Assistant looks for discovery messages. */
    discoveryPrefix?: string
}

export const DEFAULT_PREFIX = "homeassistant"

let broker: Broker

/** Undefined on a board that has none, and until the settings have been read. */
export function theBroker(): Broker | undefined {
    return broker
}

export function discoveryPrefix(): string {
    return broker.discoveryPrefix ?? DEFAULT_PREFIX
}

/** For the simulator, in place of the settings. */
export function useBroker(given: Broker): void {
    broker = given
}

/** The stock toolchain stores a value that looks like a number as one, so any JSON is taken as its text. */
async function readText(key: string): Promise<string> {
    const bytes = await readSetting(key)
    if (!bytes) throw new Error("the settings do not answer")
    try {
        return bytes.length ? `${JSON.parse(bytes.toString())}` : undefined
    } catch {
        // The parser's own message would quote a piece of the value.
        throw new Error(`the setting ${key} is damaged; flash the board again`)
    }
}

export async function loadBroker(): Promise<void> {
    const host = broker ? undefined : await readText("MQTT_HOST")
    if (!host) return
    const tls = (await readText("MQTT_TLS")) === "true"
    const port = parseInt(await readText("MQTT_PORT")) || (tls ? 8883 : 1883)
    const user = await readText("MQTT_USER")
    const password = await readText("MQTT_PASSWORD")
    const deviceName = await readText("DEVICE_NAME")
    const prefix = await readText("MQTT_PREFIX")
    broker = { host, port, tls, user, password, deviceName, discoveryPrefix: prefix }
}
