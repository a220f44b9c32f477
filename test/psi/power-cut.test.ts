import { expect, test } from "vitest"
import { loadProject } from "../../tools/project/project"
import { Session } from "../../sim/session/session"
import { packageRoot } from "../../tools/compile/compile"
import { compileFirmware } from "../../sim/trial/firmware"
import { vmRig } from "../../sim/targets/vm/vm-target"

const MINUTE_MS = 60_000

/** A person at a light switch: the band changes when the light reads over 100,000. */
const epilogue = `
    import { allNeeds, sleep } from "weensy"
    async function changeBand() {
        while (!(allNeeds()[3].sensor.value() > 100_000)) await sleep(5000)
        allNeeds()[0].setBand(21, undefined)
    }
    changeBand.start()`

async function greenhouse(temperature: number) {
    const rig = vmRig(compileFirmware(loadProject(packageRoot), { epilogue }))
    return await Session.start({ rig, sensors: { temperature } })
}

test("what was learned survives a power cut", async () => {
    const decisionAfterCutAt = async (minutes: number) => {
        const session = await greenhouse(15)
        await session.runUntil(minutes * MINUTE_MS)
        await session.perform({ step: "power", value: "cycle" })
        await session.runUntil((minutes + 3) * MINUTE_MS)
        await session.close()
        return session.tally.latestDecision
    }
    expect(await decisionAfterCutAt(1)).toMatch(/^heater on: [^(]*$/)
    expect(await decisionAfterCutAt(40)).toMatch(/^heater on: .*\(retry\)/)
})

test("a person's band survives a power cut", async () => {
    const session = await greenhouse(20)
    await session.perform({ step: "set", name: "light", value: 120_000 })
    await session.runUntil(3 * MINUTE_MS)
    await session.perform({ step: "set", name: "light", value: 20_000 })
    await session.perform({ step: "power", value: "cycle" })
    await session.runUntil(6 * MINUTE_MS)
    expect((await session.snapshot())?.needs[0]).toMatchObject({ name: "temperature", low: 21, high: 28 })
    expect(session.sample().outputs.heater).toBe(1)
    await session.close()
})
