// One firmware stands for three flashings. The uptime of its first life says which, and each later life is flashing 0.
import { expect, test } from "vitest"
import { boot } from "../../support/firmware"

const SOURCE = `
    import { millis } from "@devicescript/core"
    import { actor, programme, startFirmware, stored } from "weensy"
    const flashing = Math.floor(millis() / 10_000)
    const steps = [{ to: 10, holdMs: 3_600_000 }, { to: 12 + flashing, holdMs: 4 * 86_400_000 }]
    // The release before stored a pair, under version 1.
    const old = flashing === 2 ? stored(">plan", { version: 1, initial: [0, 0] }) : undefined
    const plan = old ? undefined : programme("plan", { steps })
    const mind = actor<void, void>({
        init: self => { self.sendEvery(10_000, undefined) },
        handle: () => {
            if (plan) return console.log("at " + plan.step() + " " + Math.round(plan.leftMs() / 3_600_000))
            old.value = [1, 86_400_000]
            old.saveChange()
        },
    })
    startFirmware({ outputs: [], inputs: [], mind })`
const HOUR_MS = 3_600_000

function live(flashing: number, forMs: number, flash?: Uint8Array) {
    const run = boot(SOURCE, { uptimeMs: 10_000 * flashing, flash })
    run.vm.runUntil(run.vm.nowMs + forMs)
    const said = run.lines.filter(line => line.startsWith("at ")).at(-1)
    return { flash: run.vm.flash().slice(), said, hasAlert: run.lines.some(line => line.includes('["alert","plan"')) }
}

test("a programme goes on under the same steps, and starts again under others, and says so", () => {
    const { flash } = live(0, 2 * HOUR_MS)
    expect(live(0, 60_000, flash)).toMatchObject({ said: "at 2 96", hasAlert: false })
    expect(live(0, 60_000, live(1, 2 * HOUR_MS).flash)).toMatchObject({ said: "at 1 97", hasAlert: true })
})

test("a place that the release before stored is kept", () => {
    expect(live(0, 60_000, live(2, 60_000).flash)).toMatchObject({ said: "at 2 72", hasAlert: false })
})

test("it advances though it restarts far more often than every twentieth of its step", () => {
    let life = live(0, 2 * HOUR_MS)
    for (let boots = 0; boots < 10; boots++) life = live(0, 0.6 * HOUR_MS, life.flash)
    // Of six hours, at least half must count.
    expect(life.said).toMatch(/^at 2 9[0-3]$/)
})
