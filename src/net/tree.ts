import { supervisorChild, workerChild } from "../otp/child"
import { Supervisor, supervisor } from "../otp/supervisor"
import { addToLink, NETWORK_ID } from "../firmware/link"
import { tireless } from "../firmware/tree"
import { homeAssistantActor } from "./home-assistant/bridge"
import { connectionActor } from "./mqtt/connection"
import { addServices, hasMqtt } from "./services"
import { wifiActor } from "./wifi"

const FIRST_RESTART_MS = 1000
const LONGEST_RESTART_MS = 60_000

let tree: Supervisor
let isInLink: boolean

/** The link's subtree, for a program that builds its own tree. There is only one, as there is only one socket. */
export function networkTree(): Supervisor {
    if (tree) return tree
    tree = tireless(supervisor("oneForOne"))
    if (hasMqtt()) {
        // The connection is first because its start loads the settings that the others read.
        tree.add(workerChild("mqtt", connectionActor()))
            .add(workerChild("wifi", wifiActor()))
            .add(workerChild("home-assistant", homeAssistantActor()))
    }
    addServices(tree)
    for (const child of tree.childList()) child.backoff(FIRST_RESTART_MS, LONGEST_RESTART_MS)
    return tree
}

/**
 * Starts Wi-Fi, Home Assistant and the calls to your phone, as far as `.env.local` names them. Control never depends on
 * them.
 */
export function startNetwork(): void {
    if (!isInLink) addToLink(supervisorChild(NETWORK_ID, networkTree()))
    isInLink = true
}
