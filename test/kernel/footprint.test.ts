import { expect, test } from "vitest"
import { fitsIdleActors, smallestProgram, smallestSource } from "../../bench/support/footprint"
import { boot, compileSource } from "../support/firmware"

test("the smallest supervised program is at most 12 KB", () => {
    expect(smallestProgram().bytecode.length).toBeLessThanOrEqual(12_288)
})

test("a program pays nothing for the parts of the toolkit that it does not use", () => {
    const source = smallestSource("./src/kernel/actor", "./core")
    const core = `export { supervisor } from "./src/otp/supervisor"\nexport { workerChild } from "./src/otp/child"`
    const alone = compileSource(source, { "core.ts": core })
    const whole = smallestProgram()
    expect(alone.sources.join()).not.toContain("registry")
    expect(whole.sources.join()).toContain("registry")
    const sizes = ({ debug }: typeof whole) => debug.functions.map(({ name, size }) => `${name} ${size}`).sort()
    expect(sizes(whole)).toEqual(sizes(alone))
    expect(whole.bytecode.length).toBe(alone.bytecode.length)
})

test("100 idle supervised actors fit in the heap, and 200 do not", () => {
    expect(fitsIdleActors(100)).toBe(true)
    expect(fitsIdleActors(200)).toBe(false)
})

test("an idle actor does not keep its last message on the heap", () => {
    const { vm } = boot(`
        import { actor, sleep } from "weensy"
        const sink = actor<number, Buffer>({ init: () => 0, handle: (total, bytes) => total + bytes.length })
        function sendLarge() { sink.send(Buffer.alloc(10_000)) }
        await sink.start()
        await sleep(2000)
        sendLarge()
        while (true) await sleep(100)`)
    const liveBytesAt = (atMs: number) => {
        vm.runUntil(atMs - 500)
        vm.inspector.requestCollection()
        vm.runUntil(atMs)
        return vm.inspector.liveBytes()
    }
    const before = liveBytesAt(1500)
    expect(before).toBeGreaterThan(0)
    expect(liveBytesAt(4000) - before).toBeLessThan(1000)
})

/** The uptime, in seconds, is how many KB it asks for in one piece. */
function fitsBuffer(kilobytes: number, heapBytes?: number) {
    const { vm, lines, panics } = boot(
        `import { millis } from "@devicescript/core"
        import { sleep } from "weensy"
        await sleep(1)
        console.log(Buffer.alloc(1024 * Math.floor(millis() / 1000)).length)`,
        { uptimeMs: 1000 * kilobytes, heapBytes },
    )
    vm.runUntil(vm.nowMs + 1000)
    return panics.length === 0 && lines.length === 1
}

test("the heap is split at boot, and its end is left in one piece", () => {
    expect(fitsBuffer(24)).toBe(true)
    expect(fitsBuffer(45)).toBe(false)
})

test("the heap is split within the 40 KB of an ESP32-S2", () => {
    expect(fitsBuffer(4, 40 * 1024)).toBe(true)
})
