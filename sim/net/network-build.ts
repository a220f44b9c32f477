// The test build with the network added, whatever the firmware's own source says.
import type { Program } from "../../tools/compile/program"
import { compileFirmware, type Firmware } from "../trial/firmware"
import { chosenServices } from "../trial/services"
import { STAND_IN_URL } from "./ntfy-socket"

export type { Firmware }

export interface NetworkChoice {
    /** Default true. */
    mqtt?: boolean
    ntfy?: boolean
    silenceSeconds?: number
}

export function compileWithNetwork(
    firmware: Firmware,
    deviceName: string,
    discoveryPrefix?: string,
    { mqtt = true, ntfy = false, silenceSeconds }: NetworkChoice = {},
): Program {
    const settings = { NTFY_URL: STAND_IN_URL, NTFY_SILENCE: String(silenceSeconds ?? ""), DEVICE_NAME: deviceName }
    const { importLine, files } = chosenServices({ mqtt, ntfy, webhook: false }, settings)
    const broker = mqtt ? `simulateBroker(${JSON.stringify(deviceName)}, ${JSON.stringify(discoveryPrefix)})` : ""
    return compileFirmware(firmware, {
        files,
        prologue: importLine,
        epilogue: `import { simulateBroker, simulateNetwork } from "weensy/src/net/simulated"\n${broker}\nsimulateNetwork()`,
    })
}
