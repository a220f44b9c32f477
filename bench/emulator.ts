// The real runtime on the emulated Pico. Times are those of the emulated clock, so the host's load does not touch them.
import { boardWiring } from "../sim/trial"
import { liveHeapBytes } from "../sim/targets/emulator/heap"
import { Pico } from "../sim/targets/emulator/pico"
import { WiredParts } from "../sim/targets/emulator/wired-parts"
import { loadProject } from "../tools/project/project"
import { compile, packageRoot as root } from "../tools/compile/compile"
import { HEAP_BYTES } from "../sim/targets/vm/inspector"
import { bootPico, NEEDS_RUNTIME, picoWith, runtimeFiles } from "../test/support/pico"

const SETTLED_MS = 20_000
const WATCHED_MS = 60_000
const READINGS: Record<string, number> = { temperature: 10, humidity: 60, soil: 45, light: 500 }

function messages(): void {
    const micros: Record<string, number> = {}
    const pico = bootPico(compile({ root, entry: "bench/firmware/pico-messages.ts" }).bytecode, line => {
        const [mark, name, value] = line.split(" ")
        if (mark === ">") micros[name] = Number(value)
    })
    while (!micros.actor && pico.nowMs() < SETTLED_MS) pico.runUntil(pico.nowMs() + 100)
    console.log(`bare hand-off between fibers   ${micros.bare.toFixed(0)} µs`)
    console.log(
        `message between actors         ${micros.actor.toFixed(0)} µs (${(micros.actor / micros.bare).toFixed(2)} times)`,
    )
}

function greenhouse(): void {
    const host = { readSensor: (name: string) => READINGS[name], driveOutput() {} }
    const parts = new WiredParts(boardWiring(loadProject(root), "pico"), host, () => pico.nowMs())
    const pico: Pico = new Pico({
        ...picoWith(compile({ root, entry: "boards/pico.ts" }).bytecode),
        onPowerUp: chip => parts.attach(chip),
    })
    pico.setPower(true)
    pico.runUntil(SETTLED_MS)
    const cpu = process.cpuUsage()
    let liveBytes = 0
    while (pico.nowMs() < SETTLED_MS + WATCHED_MS) {
        pico.runUntil(pico.nowMs() + 1000)
        liveBytes = Math.max(liveBytes, liveHeapBytes(pico.chip!))
    }
    console.log(
        `greenhouse: free heap          ${HEAP_BYTES - liveBytes} of ${HEAP_BYTES} bytes, at its lowest after a collection`,
    )
    console.log(
        `emulation                      ${((1000 * WATCHED_MS) / process.cpuUsage(cpu).user).toFixed(1)} times real time`,
    )
}

export async function run(): Promise<void> {
    if (!runtimeFiles()) return console.log(NEEDS_RUNTIME)
    messages()
    greenhouse()
}
