import type { Program } from "../../tools/compile/program"
import { Vm } from "../../sim/targets/vm/vm"
import { compileSource } from "./firmware"

/** One supervisor with one actor, which gets one message. */
export function smallestSource(kernel = "weensy", otp = "weensy"): string {
    return `
        import { actor } from "${kernel}"
        import { supervisor, workerChild } from "${otp}"
        const counter = actor<number, number>({ init: () => 0, handle: (total, amount) => total + amount })
        await supervisor("oneForOne").add(workerChild("counter", counter)).start()
        counter.send(1)`
}

export function smallestProgram(): Program {
    return compileSource(smallestSource())
}

/** True if this many supervised actors start, each handle a message and go idle, in the VM's 64 KB heap. */
export function fitsIdleActors(count: number): boolean {
    const { bytecode } = compileSource(`
        import { millis } from "@devicescript/core"
        import { Actor, actor, sleep, supervisor, workerChild } from "weensy"
        // The uptime is the one input that needs no code on the device.
        const count = Math.floor(millis() / 1000)
        const tree = supervisor("oneForOne")
        const actors: Actor<number, number>[] = []
        let handled = 0
        for (let index = 0; index < count; index++) {
            actors.push(actor<number, number>({ init: () => 0, handle: (total, amount) => (handled++, total + amount) }))
            tree.add(workerChild("actor" + index, actors[index]))
        }
        await tree.start()
        for (const idle of actors) idle.send(1)
        await sleep(1000)
        console.log(handled)`)
    let fits: boolean | undefined
    const vm = new Vm({
        bytecode,
        uptimeMs: 1000 * count,
        onLog: line => line.startsWith("> ") && (fits = line === `> ${count}`),
        onPanic: () => (fits = false),
    })
    vm.runUntil(vm.nowMs + 10_000, () => fits !== undefined)
    return fits === true
}

/** The last count before the first that does not fit. */
export function mostIdleActors(): number {
    let count = 0
    while (fitsIdleActors(count + 1)) count++
    return count
}
