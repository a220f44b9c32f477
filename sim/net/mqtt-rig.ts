// `weensy sim --mqtt`: the simulated board on a real broker, in real time.
import { createHash } from "node:crypto"
import { basename } from "node:path"
import { InputError } from "../../support/input-error"
import type { Rig } from "../targets/target"
import { compileFirmware } from "../../tools/compile/firmware"
import type { Program } from "../../tools/compile/program"
import { RealTimeVmTarget } from "../targets/vm/real-time-target"
import { type Broker, brokerAddress, parseBrokerUrl } from "../../tools/project/broker"
import { type LocalSettings, readLocalSettings, SETTINGS_FILE } from "../../tools/project/network-settings"
import { BrokerSocket } from "./socket"

type Firmware = Parameters<typeof compileFirmware>[0]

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

/** The test build with the link added, whatever the firmware's own source says. */
export function compileWithNetwork(firmware: Firmware, deviceName: string): Program {
    const call = `simulateNetwork(${JSON.stringify(deviceName)})`
    return compileFirmware(firmware, {
        epilogue: `import { simulateNetwork } from "weensy/src/net/simulated"\n${call}`,
    })
}

/** A VM's id comes from its seed. With the project mixed in, two projects on one broker are two devices. */
function boardSeed(root: string, seed: number): number {
    return createHash("sha256").update(`${seed} ${root}`).digest().readUInt32BE()
}

export async function mqttRig(project: Firmware, { url }: MqttOptions): Promise<Rig> {
    const local = readLocalSettings(project.root)
    const broker = chooseBroker(url, local)
    const program = compileWithNetwork(project, `${local.deviceName ?? basename(project.root)} (simulated)`)
    return {
        name: `the simulator on ${brokerAddress(broker)}`,
        program,
        canSetUptime: true,
        open: ({ seed, uptimeMs }) =>
            new RealTimeVmTarget({
                program,
                seed: boardSeed(project.root, seed),
                uptimeMs,
                socket: board => new BrokerSocket(board, broker),
            }),
    }
}
