import { join } from "node:path"
import { expect, onTestFinished } from "vitest"
import { serveSimulator } from "../../../sim/dashboard/simulator"
import { scenarioFrom } from "../../../sim/scenario/scenario"
import { compileFirmware } from "../../../sim/trial/firmware"
import { vmRig } from "../../../sim/targets/vm/vm-target"
import { scratch } from "../kiln"

export const ODD_NAME = '=1,"<img src=x>'
export const ODD_LOG = "</script><!-- <img src=x> $& hello"
export const tankFolder = join(import.meta.dirname, "firmware")

let rig
export const tankRig = () => (rig ??= vmRig(compileFirmware({ root: tankFolder, entry: "main.ts" })))
export const tankScenario = (more = {}) =>
    scenarioFrom({ name: "tank", duration: "1d", world: { module: "world.ts" }, ...more }, import.meta.dirname)

export const eventually = look => expect.poll(look, { timeout: 120_000, interval: 50 })

/** A snapshot costs the VM microseconds, and wakes it, so that it may notice a flash write sooner. */
export function expectSameCourse(events, others) {
    const timeless = all => all.map(event => ({ ...event, t: 0 }))
    expect(timeless(events)).toEqual(timeless(others))
    expect(events.filter(({ t, kind }, index) => kind !== "flashWrite" && Math.abs(t - others[index].t) > 20)).toEqual(
        [],
    )
}

export function clientOf(url) {
    const view = async (query = "") => (await fetch(`${url}view${query}`)).json()
    const post = command =>
        fetch(`${url}command`, {
            method: "POST",
            headers: { "content-type": "application/json" },
            body: JSON.stringify(command),
        })
    /** Waits until a step has been run, too. */
    const send = async command => {
        const response = await post(command)
        const answer = await response.json()
        if (!response.ok) throw new Error(answer.error)
        if (["pause", "step", "next"].includes(command.do))
            await eventually(async () => (await view()).controls.isBusy).toBe(false)
        return answer
    }
    return { url, view, post, send, act: action => send({ do: "act", action }) }
}

/** The tank on a dashboard, paused at time 0, for the length of one test. */
export async function openTank(options = {}) {
    const root = options.root ?? scratch()
    const events = []
    const dashboard = await serveSimulator({
        root,
        port: 0,
        readScenario: () => tankScenario(),
        openRig: async () => tankRig(),
        onEvent: event => events.push(event),
        ...options,
    })
    onTestFinished(dashboard.close)
    const client = clientOf(dashboard.url)
    await client.send({ do: "pause" })
    await client.send({ do: "speed", speed: 60 })
    await client.send({ do: "restart" })
    events.length = 0
    return { ...client, root, events }
}
