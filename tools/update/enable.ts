// Turns updates on or off, which takes a cable.
import { randomBytes } from "node:crypto"
import { InputError } from "../../support/input-error"
import type { Platform } from "../flash/runtime"
import type { Broker } from "../project/broker"
import { readLocalSettings, SETTINGS_FILE } from "../project/network-settings"
import { type Board, CLOUD, SERVICES } from "../serial/board"
import { steadily, writeSettings } from "../serial/deploy"

/** No key of .env.local can have this name. */
export const KEY_SETTING = "~update"

/** Source that adds the board's side to a build. */
export const WITH_UPDATES = 'import { allowUpdates } from "weensy/src/update/updates"\nallowUpdates()'

/** Throws an InputError if this board or this project cannot have updates. */
export function brokerForUpdates(root: string, { board, family }: Platform): Broker {
    if (family !== "esp32")
        throw new InputError(`only an ESP32 takes updates over the network, and ${board} is not one`)
    const { broker } = readLocalSettings(root)
    if (broker) return broker
    throw new InputError("updates reach a board through its MQTT broker; name that with MQTT_URL", {
        file: SETTINGS_FILE,
    })
}

/**
 * Ends the runtime's calls. To clear their address would be a write of no bytes, which aborts an ESP32. This one has no
 * host, so each try fails at once and sends nothing. The runtime panics at a key of zeros.
 */
export function sleepingAddress(): Buffer {
    return Buffer.from(`ws://wssk:${randomBytes(32).toString("hex")}@/`)
}

/** With no key, the board takes no updates. */
export async function writeUpdateKey(board: Board, key = ""): Promise<void> {
    await writeSettings(board, { [KEY_SETTING]: Buffer.from(key) })
    // After an update that broke off, the runtime still has that server's address, and a copy of the key.
    const cloud = board.service(SERVICES.cloud)
    const hasAddress = cloud !== undefined && (await board.read(cloud, CLOUD.path)).length > 0
    if (hasAddress) await steadily(board, () => board.tell(cloud, CLOUD.setConnectionString, sleepingAddress()))
}
