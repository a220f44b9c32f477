import { expect, test } from "vitest"
import { damageStore, readSettings } from "../../../sim/targets/vm/store"
import { Vm } from "../../../sim/targets/vm/vm"
import { boot, compileSource } from "../../support/firmware"

const DAY_MS = 86_400_000

// The uptime in seconds, modulo 10, picks what the program does.
const source = `
    import * as ds from "@devicescript/core"
    import { readSetting, writeSetting } from "@devicescript/settings"
    const mode = Math.floor(ds.millis() / 1000) % 10
    const kept: Buffer[] = []
    async function nap() { await ds.sleep(5000) }
    if (mode === 2) throw new Error("boom")
    if (mode === 3) { await ds.sleep(100); ds.reboot() }
    if (mode === 4) for (;;) { await ds.sleep(60_000); console.log("tick") }
    if (mode === 5) {
        for (let index = 0; index < 7; index++) nap.start()
        for (;;) { await ds.sleep(1000); kept.push(Buffer.alloc(1000)) }
    }
    if (mode === 6) { const bytes = Buffer.alloc(8); (bytes as unknown as { fillRandom(): void }).fillRandom(); console.log(bytes.toString("hex")) }
    if (mode < 2) {
        const count = (await readSetting<number>("count")) ?? 100
        await writeSetting("other", "stays as it is")
        await writeSetting("count", count + 1)
        console.log(await readSetting<number>("count"))
    }`

function run(uptimeMs, forMs, options = {}) {
    const started = boot(source, { uptimeMs, ...options })
    started.vm.runUntil(started.vm.nowMs + forMs)
    return started
}

test("sleeps end on time on the virtual clock, on a board that has been up for 40 days too", () => {
    for (const uptimeMs of [4000, 40 * DAY_MS + 4000]) {
        const { times } = run(uptimeMs, 3_601_000)
        expect(times).toHaveLength(60)
        expect(Math.abs(times[59] - times[0] - 59 * 60_000)).toBeLessThan(60)
    }
})

test("the same seed gives the same random bytes, and another seed others", () => {
    const [first, again, other] = [1, 1, 2].map(seed => run(6000, 500, { seed }).lines)
    expect(again).toEqual(first)
    expect(other).not.toEqual(first)
})

test("after a panic the program starts again in 5.2 s", () => {
    const boots = []
    const started = boot(source, { uptimeMs: 2000, onBoot: () => boots.push(started.vm.nowMs) })
    started.vm.runUntil(8000)
    expect(started.panics).toEqual([60005])
    expect((boots[1] - boots[0]) / 1000).toBeCloseTo(5.25, 0)
})

test("a reboot ends the instance, and is no panic", () => {
    const { vm, panics } = run(3000, 1000)
    expect([vm.hasReset, panics]).toEqual([true, []])
})

test("the inspector sees fibers, their next wake time and the live heap", () => {
    const { vm } = run(5000, 2500)
    expect(vm.inspector.fiberCount()).toBe(8)
    expect(vm.inspector.nextWakeMs() - vm.nowMs).toBeGreaterThan(400)
    expect(vm.inspector.nextWakeMs() - vm.nowMs).toBeLessThan(600)
    const liveBytesAt = timeMs => {
        vm.runUntil(timeMs - 1000)
        vm.inspector.requestCollection()
        vm.runUntil(timeMs)
        return vm.inspector.liveBytes()
    }
    const before = liveBytesAt(15_500)
    expect((liveBytesAt(25_500) - before) / 10_000).toBeCloseTo(1, 1)
    expect(vm.inspector.fiberCount()).toBe(1)
})

test("settings outlive a power cut in the flash, and each write is reported", () => {
    let writes = 0
    const first = run(0, 3000, { onFlashWrite: () => writes++ })
    expect([first.lines, writes]).toEqual([["101"], 2])
    expect(run(0, 5000, { flash: first.vm.flash() }).lines).toEqual(["102"])
})

test("each kind of damage does to the store what it says, and leaves the program", () => {
    const damaged = damage => {
        const flash = run(0, 3000).vm.flash()
        damageStore(flash, damage, () => 0)
        return flash
    }
    expect(readSettings(damaged("torn"))).toEqual({ ":other": '"stays as it is"', ":count": "1\ufffd\ufffd" })
    expect(readSettings(damaged("corrupt"))).toEqual({ ":other": '#stays as it is"', ":count": "001" })
    expect(run(0, 5000, { flash: damaged("erased") }).lines).toEqual(["101"])
    const full = run(0, 5000, { flash: damaged("full") })
    expect(full.lines).toEqual(["101"])
    expect(full.log.join("\n")).toContain("out of space")
})

test("bytes that are no program are refused", () => {
    expect(() => new Vm({ bytecode: compileSource(source).bytecode.slice(0, 33) })).toThrow("refused the program")
})
