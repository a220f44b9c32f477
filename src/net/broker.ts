// Where the broker is.
import { checkServices } from "./services"
import { readText } from "./settings"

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

export async function loadBroker(): Promise<void> {
    if (broker) return
    await checkServices()
    const host = await readText("MQTT_HOST")
    if (!host) return
    const tls = (await readText("MQTT_TLS")) === "true"
    const port = parseInt(await readText("MQTT_PORT")) || (tls ? 8883 : 1883)
    const user = await readText("MQTT_USER")
    const password = await readText("MQTT_PASSWORD")
    const deviceName = await readText("DEVICE_NAME")
    const prefix = await readText("MQTT_PREFIX")
    broker = { host, port, tls, user, password, deviceName, discoveryPrefix: prefix }
}
