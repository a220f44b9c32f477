// What one refresh of the dashboard costs as a run grows: four noisy sensors, and four outputs that switch often.
import { Recording } from "../sim/dashboard/recording"
import { viewOf } from "../sim/dashboard/view"
import { seededRandom } from "../support/random"
import { DAY_MS, MINUTE_MS } from "../support/duration"

const REFRESHES = 50
const NAMES = ["a", "b", "c", "d"]

export async function run(): Promise<void> {
    const recording = new Recording()
    const random = seededRandom(1)
    for (const name of NAMES) {
        recording.add({ kind: "sensor", name, index: 0, unit: "", min: 0, max: 1, typical: 0 })
        recording.add({ kind: "relay", name, index: 0, safeLevel: 0, watts: 0 })
    }
    let t = 0
    let dayCpuMs: number | undefined
    for (const days of [1, 31, 365]) {
        for (; t < days * DAY_MS; t += 10_000) {
            for (const { values } of recording.sensors.values()) values.add(t, random())
            if (t % (10 * MINUTE_MS) > 0) continue
            for (const name of NAMES) recording.note({ t, kind: "output", name, value: (t / (10 * MINUTE_MS)) % 2 })
        }
        const query = { run: recording.id, after: recording.journal.latestId, points: 3500 }
        const refresh = (): number =>
            JSON.stringify(viewOf({ mode: "simulator", title: "", nowMs: t }, recording, query)).length
        for (let count = 0; count < REFRESHES; count++) refresh()
        const before = process.cpuUsage()
        for (let count = 0; count < REFRESHES; count++) refresh()
        const cpuMs = process.cpuUsage(before).user / 1000 / REFRESHES
        dayCpuMs ??= cpuMs
        const held = recording.sensors.get("a")!.values.length
        const cost = `${Math.round(refresh() / 1000)} KB and ${cpuMs.toFixed(1)} ms of CPU (${(cpuMs / dayCpuMs).toFixed(1)} times a day's)`
        console.log(`${days} d: ${held} points held for a sensor; a refresh is ${cost}`)
    }
}
