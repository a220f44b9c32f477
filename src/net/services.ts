// Which services the network has. The build says so before the firmware's own code runs, by what .env.local names.
// Unless it does, there is MQTT alone.
import type { Child } from "../otp/child"
import type { Supervisor } from "../otp/supervisor"
import { expectNoSetting } from "./settings"

/** Called only if the firmware starts the network, so that one which does not pays nothing. */
type Service = () => Child

let isMqttLeftOut: boolean
let ntfy: Service
let webhook: Service
/** Apart from the services themselves, whose own code asks, and would thereby keep itself in every firmware. */
let hasNtfy: boolean
let hasWebhook: boolean

export function leaveOutMqtt(): void {
    isMqttLeftOut = true
}

export function useNtfy(service: Service): void {
    ntfy = service
    hasNtfy = true
}

export function useWebhook(service: Service): void {
    webhook = service
    hasWebhook = true
}

/** @manifest */
export function hasMqtt(): boolean {
    return !isMqttLeftOut
}

export function addServices(tree: Supervisor): void {
    if (ntfy) tree.add(ntfy())
    if (webhook) tree.add(webhook())
}

/** Calls a person about each setting whose code is not there. */
export async function checkServices(): Promise<void> {
    if (!hasMqtt()) await expectNoSetting("MQTT_HOST")
    if (!hasNtfy) await expectNoSetting("NTFY_URL")
    if (!hasWebhook) await expectNoSetting("WEBHOOK_URL")
}
