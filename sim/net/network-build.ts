// The test build with the network added, whatever the firmware's own source says.
import type { Program } from "../../tools/compile/program"
import { compileFirmware, type Firmware } from "../trial/firmware"

export type { Firmware }

export function compileWithNetwork(firmware: Firmware, deviceName: string, discoveryPrefix?: string): Program {
    const call = `simulateNetwork(${JSON.stringify(deviceName)}, ${JSON.stringify(discoveryPrefix)})`
    return compileFirmware(firmware, {
        epilogue: `import { simulateNetwork } from "weensy/src/net/simulated"\n${call}`,
    })
}
