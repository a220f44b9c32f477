// The test build with the network added, whatever the firmware's own source says.
import { InputError } from "../../support/input-error"
import { compile } from "../../tools/compile/compile"
import { testBuild } from "../trial/firmware"
import { tooLarge } from "../../tools/compile/language/size"
import type { Program } from "../../tools/compile/program"
import { TelemetryDecoder } from "../../tools/serial/telemetry"
import { Vm } from "../targets/vm/vm"
import { abridged, leftOutBy, NoRoom, runAbridged, withRoom } from "../trial/abridge"
import { Baking } from "../trial/baking"
import { IdleBroker } from "../trial/idle-broker"

export type Firmware = Parameters<typeof testBuild>[0]

/** Time for the tree to start, and to announce itself to the broker. */
const START_MS = 15_000

/** Starts the firmware with its checks, and gives what its `@baked` functions returned. */
function bake(program: Program, leftOut: ReadonlySet<number>, file: string): Record<string, string> {
    const baking = new Baking()
    const decoder = new TelemetryDecoder()
    let failure: Error | undefined
    const vm: Vm = new Vm({
        bytecode: abridged(program, leftOut),
        socket: new IdleBroker(() => vm),
        onHostCall: baking.onHostCall,
        onPanic: code => (failure ??= leftOutBy(code, leftOut)),
        onLog: line => {
            const event = decoder.push(line)
            if (event?.kind === "refused")
                failure ??= new InputError(`the firmware does not start: ${event.message}`, { file })
        },
    })
    vm.runUntil(START_MS, () => failure !== undefined)
    if (failure) throw failure
    return baking.baked()
}

/** A firmware near the limit on code is built as for a board: checked beforehand, and with its discovery as data. */
export function compileWithNetwork(firmware: Firmware, deviceName: string, discoveryPrefix?: string): Program {
    const call = `simulateNetwork(${JSON.stringify(deviceName)}, ${JSON.stringify(discoveryPrefix)})`
    const build = testBuild(firmware, {
        epilogue: `import { simulateNetwork } from "weensy/src/net/simulated"\n${call}`,
    })
    const whole = compile({ ...build, mayOverflow: true })
    if (!tooLarge(whole)) return whole
    try {
        const baked = withRoom(keepsFunctionsApart => {
            const recording = compile({ ...build, baked: "record", mayOverflow: true, keepsFunctionsApart })
            return runAbridged(recording, leftOut => bake(recording, leftOut, firmware.entry))
        })
        return compile({ ...build, ships: true, baked })
    } catch (error) {
        throw error instanceof NoRoom ? new InputError(tooLarge(whole)!, { file: firmware.entry }) : error
    }
}
