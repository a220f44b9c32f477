// `weensy sim --mqtt` and `--ntfy`: the simulated board on a real network, in real time.
import { basename } from "node:path"
import { InputError } from "../../support/input-error"
import { brokerAddress } from "../../tools/project/broker"
import { type LocalSettings, readLocalSettings, SETTINGS_FILE } from "../../tools/project/network-settings"
import { type Endpoint, parseNtfyUrl } from "../../tools/project/phone"
import type { Rig } from "../targets/target"
import { RealTimeVmTarget } from "../targets/vm/real-time-target"
import type { VmSocket } from "../targets/vm/vm"
import { claimBoardSeed } from "./identity"
import { chooseBroker } from "./mqtt-rig"
import { compileWithNetwork, type Firmware } from "./network-build"
import { NtfySocket } from "./ntfy-socket"
import { type Board, BrokerSocket } from "./socket"

/** Each is a URL, or `true` for the one in the project's .env.local. */
export interface NetworkOptions {
    mqtt?: string | true
    ntfy?: string | true
}

/** The file's token goes only to the file's own server, or to any if it names none. */
export function chooseTopic(given: string | true, local: LocalSettings): Endpoint {
    if (given === true) {
        if (local.ntfy) return local.ntfy
        throw new InputError(`--ntfy needs the URL of a topic, or an NTFY_URL in ${SETTINGS_FILE}`)
    }
    const url = parseNtfyUrl(given, cause => {
        throw new InputError(`the URL of --ntfy ${cause}`)
    })
    return { url, token: !local.ntfy || local.ntfy.url.origin === url.origin ? local.ntfyToken : undefined }
}

export function networkRig(project: Firmware, options: NetworkOptions): Rig {
    const local = readLocalSettings(project.root)
    const broker = options.mqtt === undefined ? undefined : chooseBroker(options.mqtt, local)
    const topic = options.ntfy === undefined ? undefined : chooseTopic(options.ntfy, local)
    const deviceName = `${local.deviceName ?? basename(project.root)} (simulated)`
    const choice = { mqtt: !!broker, ntfy: !!topic, silenceSeconds: local.silenceSeconds }
    const program = compileWithNetwork(project, deviceName, local.discoveryPrefix, choice)

    // One for each powered life of the board.
    const calls: NtfySocket[] = []
    const socket = (board: Board): VmSocket => {
        const toBroker = broker && new BrokerSocket(board, broker)
        return topic ? calls[calls.push(new NtfySocket(board, topic, toBroker)) - 1] : toBroker!
    }
    let target: RealTimeVmTarget | undefined
    const close = async (): Promise<void> => {
        process.off("SIGINT", interrupt)
        // A scenario that ends with the power off leaves the message to come.
        if (target?.isPowered) await calls.findLast(call => call.hasScheduled())?.cancelSilence()
    }
    const interrupt = (): void => {
        // The dashboard has its own way to end.
        const isAlone = process.listenerCount("SIGINT") === 0
        if (isAlone) target?.close()
        void close().then(() => isAlone && process.kill(process.pid, "SIGINT"))
    }
    if (topic) process.prependOnceListener("SIGINT", interrupt)

    const places = [broker && ` on ${brokerAddress(broker)}`, topic && `, with alerts to ${topic.url.host}`]
    return {
        name: `the simulator${places.filter(Boolean).join("")}`,
        program,
        canSetUptime: true,
        open: ({ seed, uptimeMs }) =>
            (target = new RealTimeVmTarget({ program, seed: claimBoardSeed(project.root, seed), uptimeMs, socket })),
        close,
    }
}
