// A real board as the page's subject. Its firmware takes no commands, so it can only be watched.
import type { Monitor } from "../monitor/monitor"
import { Recording } from "./recording"
import type { Subject } from "./server"

export function watchBoard(monitor: Pick<Monitor, "on" | "parts" | "port">): Subject {
    const recording = new Recording()
    const beganAtMs = performance.now()
    const nowMs = (): number => Math.round(performance.now() - beganAtMs)
    const learnParts = (): void => monitor.parts.forEach(part => recording.add(part))
    monitor.on("event", event => {
        const t = nowMs()
        learnParts()
        recording.note({ ...event, t })
        if (event.kind !== "link" || event.isUp) return
        // Nothing is known of the board until it is back.
        for (const { values } of recording.sensors.values()) values.add(t, undefined)
        for (const { levels } of recording.outputs.values()) levels.add(t, undefined)
    })
    monitor.on("snapshot", snapshot => {
        const t = nowMs()
        learnParts()
        recording.takeSnapshot(t, snapshot)
        for (const [name, { values }] of recording.sensors) values.add(t, snapshot.readings[name])
        for (const [name, { levels }] of recording.outputs) levels.change(t, snapshot.outputs[name]?.level)
    })
    return {
        recording,
        status() {
            recording.journal.passTime(nowMs())
            return { mode: "board", title: `The board on ${monitor.port}`, nowMs: nowMs() }
        },
    }
}
