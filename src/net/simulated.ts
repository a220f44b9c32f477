// Imported only by the build for `weensy sim --mqtt` or `--ntfy`.
import { sleep } from "../kernel/wait"
import { firmwareTree } from "../firmware/firmware"
import { useBroker } from "./broker"
import { networkTree, startNetwork } from "./tree"

/** By then `startFirmware` has built its tree, if the program calls it. */
const BOOT_MS = 3000

/** The simulator's socket knows the address and adds the credentials, so neither is in the program. */
export function simulateBroker(deviceName: string, discoveryPrefix?: string): void {
    useBroker({ host: "broker", port: 1883, deviceName, discoveryPrefix })
}

export function simulateNetwork(): void {
    startNetwork()
    startWithoutFirmware.start()
}

async function startWithoutFirmware(): Promise<void> {
    await sleep(BOOT_MS)
    if (!firmwareTree() && !networkTree().isRunning()) await networkTree().start()
}
