// What a message costs, how many actors fit, and how late timers come under a flood.
import { codeBytes } from "../tools/compile/program"
import { FLOODS, measureFlood } from "./support/floods"
import { mostIdleActors, smallestProgram } from "./support/footprint"
import { compileGame, costAsShipped, costInSimulator, pythonPlayer } from "./support/message-cost"

const ROUNDS = 40
const PYTHON_ROUNDS = 3

function print(figure: string, value: string, target = "", isMet?: boolean): void {
    const verdict = isMet === undefined ? "" : isMet ? "met" : "missed"
    console.log(`${figure.padEnd(44)}${value.padStart(16)}   ${target.padEnd(22)}${verdict}`.trimEnd())
}

/** The rounds take turns and the best of each counts, as noise only ever adds time. Gives a message's cost. */
function compareWithHandOff(clock: string, cost: (bytecode: Uint8Array) => number): number {
    const bare = compileGame("bareHandOffs")
    const actors = compileGame("actorMessages")
    let handOffUs = Infinity
    let messageUs = Infinity
    for (let round = 0; round < ROUNDS; round++) {
        handOffUs = Math.min(handOffUs, cost(bare))
        messageUs = Math.min(messageUs, cost(actors))
    }
    const ratio = messageUs / handOffUs
    print(`bare hand-off, ${clock}`, `${handOffUs.toFixed(2)} µs`)
    print(`message, ${clock}`, `${messageUs.toFixed(2)} µs`)
    print(`message / hand-off, ${clock}`, ratio.toFixed(2), "at most 3", ratio <= 3)
    return messageUs
}

export async function run(): Promise<void> {
    const messageUs = compareWithHandOff("VM as shipped", costAsShipped)
    compareWithHandOff("simulator's clock", costInSimulator)

    const playPython = await pythonPlayer()
    let pythonUs = Infinity
    for (let round = 0; round < PYTHON_ROUNDS; round++) pythonUs = Math.min(pythonUs, await playPython())
    print("message, MicroPython asyncio", `${pythonUs.toFixed(1)} µs`)
    print("MicroPython / weensy", (pythonUs / messageUs).toFixed(1), "at least 10", pythonUs >= 10 * messageUs)

    const idleActors = mostIdleActors()
    print("idle supervised actors in 64 KB", `${idleActors}`, "at least 100", idleActors >= 100)
    const smallest = smallestProgram()
    const bytes = smallest.bytecode.length
    print("smallest supervised program", `${bytes} B`, "at most 12,288 B", bytes <= 12_288)
    print("  of which opcodes and header", `${codeBytes(smallest)} B`)

    console.log("\nFloods on a slow chip: worst timer lateness, longest hold of the runtime")
    for (const kind of FLOODS) {
        const { timerLateMs, sleepLateMs, holdMs } = measureFlood(kind)
        const lateMs = Math.max(timerLateMs, sleepLateMs)
        print(kind, `${lateMs} ms, ${holdMs.toFixed(0)} ms`, "at most 25 ms, 50 ms", lateMs <= 25 && holdMs <= 50)
    }
}
