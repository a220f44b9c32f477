// `weensy sim --mqtt`: the simulated board on a real broker, in real time.
import { basename } from "node:path"
import { InputError } from "../../support/input-error"
import type { Rig } from "../targets/target"
import { RealTimeVmTarget } from "../targets/vm/real-time-target"
import { type Broker, brokerAddress, parseBrokerUrl } from "../../tools/project/broker"
import { type LocalSettings, readLocalSettings, SETTINGS_FILE } from "../../tools/project/network-settings"
import { claimBoardSeed } from "./identity"
import { compileWithNetwork, type Firmware } from "./network-build"
import { BrokerSocket } from "./socket"

export interface MqttOptions {
    /** `true` is the broker in the project's .env.local. */
    url: string | true
}

/** The file's credentials go only to the file's own broker, or to any if it names none. */
export function chooseBroker(url: string | true, local: LocalSettings): Broker {
    if (url === true) {
        if (local.broker) return local.broker
        throw new InputError(`--mqtt needs a URL such as mqtt://127.0.0.1:1883, or an MQTT_URL in ${SETTINGS_FILE}`)
    }
    const broker = parseBrokerUrl(url, cause => {
        throw new InputError(`the URL of --mqtt ${cause}`)
    })
    const isOwnBroker = !local.broker || brokerAddress(local.broker) === brokerAddress(broker)
    if (!isOwnBroker || broker.password || (broker.user && broker.user !== local.user)) return broker
    return { ...broker, user: local.user, password: local.password }
}

export async function mqttRig(project: Firmware, { url }: MqttOptions): Promise<Rig> {
    const local = readLocalSettings(project.root)
    const broker = chooseBroker(url, local)
    const deviceName = `${local.deviceName ?? basename(project.root)} (simulated)`
    const program = compileWithNetwork(project, deviceName, local.discoveryPrefix)
    return {
        name: `the simulator on ${brokerAddress(broker)}`,
        program,
        canSetUptime: true,
        open: ({ seed, uptimeMs }) =>
            new RealTimeVmTarget({
                program,
                seed: claimBoardSeed(project.root, seed),
                uptimeMs,
                socket: board => new BrokerSocket(board, broker),
            }),
    }
}
