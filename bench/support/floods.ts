import { Vm } from "../../sim/targets/vm/vm"
import { compileSource } from "./firmware"

export const FLOODS = [
    "ping-pong",
    "ring of 60",
    "self-sends",
    "30 pairs",
    "full mailboxes",
    "a plain fiber",
    "calls",
    "tasks",
    "restarts of 60",
]

export const SLOW_CLOCK_READ_MS = 0.2
const GIVE_UP_MS = 20_000

export interface FloodFigures {
    /** The worst lateness of a kernel timer, on a bystander or on a flooded actor. */
    timerLateMs: number
    /** The worst lateness of a `ds.sleep`. */
    sleepLateMs: number
    /** The longest pass of the runtime's loop. */
    holdMs: number
    ticks: number
    /** The fewest turns that any busy actor got. */
    fewest: number
    messages: number
}

/** Runs a flood on a slow chip. All times are virtual, so the figures are the same on any machine. */
export function measureFlood(kind: string): FloodFigures {
    const { bytecode } = compileSource(`
        import { millis } from "@devicescript/core"
        import { measure } from "./bench/firmware/floods"
        await measure(${JSON.stringify(FLOODS)}[Math.floor(millis() / 1000)])`)
    const log: string[] = []
    const vm = new Vm({
        bytecode,
        // The uptime is the one input that needs no code on the device.
        uptimeMs: 1000 * FLOODS.indexOf(kind),
        clockReadMs: SLOW_CLOCK_READ_MS,
        onLog: line => log.push(line),
    })
    let holdMs = 0
    for (const endMs = vm.nowMs + GIVE_UP_MS; vm.nowMs < endMs;) {
        const sinceMs = vm.nextPassMs()
        vm.pass()
        holdMs = Math.max(holdMs, vm.nowMs - sinceMs)
        const figures = log.find(line => line.startsWith("> {"))
        if (figures) return { ...(JSON.parse(figures.slice(2)) as FloodFigures), holdMs }
    }
    throw new Error(`the flood "${kind}" gave no figures:\n${log.slice(-20).join("\n")}`)
}
