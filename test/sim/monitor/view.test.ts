import { EventEmitter } from "node:events"
import { stripVTControlCharacters } from "node:util"
import { expect, test, vi } from "vitest"
import type { Snapshot } from "../../../sim/session/firmware-view"
import type { Monitor } from "../../../sim/monitor/monitor"
import { describeSnapshot, showMonitor } from "../../../sim/monitor/view"

const child = (id, parent, more = {}) => ({ id, parent, status: "running", restarts: 0, ...more })
const SNAPSHOT: Snapshot = {
    children: [
        child("root", undefined, {
            supervisor: { strategy: "restForOne", maxRestarts: 3, periodSeconds: 60, recentRestarts: 1 },
        }),
        child("inputs", "root", { supervisor: { strategy: "oneForOne", periodSeconds: 5, recentRestarts: 0 } }),
        child("air", "inputs"),
        child("soil", "inputs", { status: "restarting", restarts: 4 }),
        child("mind", "root"),
    ],
    readings: { air: 16.23456, soil: undefined },
    outputs: {
        heater: { level: 1, override: "auto" },
        fan: { level: 0, override: "auto", blockedBy: "interlock" },
        lamp: { level: 0, override: "off" },
    },
    alerts: [{ name: "soil", text: "no reading" }],
    crashes: [{ name: "soil", message: "open wire", source: "boards/pico.ts:9" }],
    needs: [{ name: "warmth", sensor: "air", unit: "°C", value: 16.2, low: 18, high: 28, urge: 0.31 }],
    learned: [{ action: "heat", need: "warmth", text: "1.4 °C a minute, 70 s late" }],
    settings: [{ name: "boost", value: 2, unit: "°C" }],
}
const PARTS = new Map([
    ["air", { kind: "sensor" as const, name: "air", unit: "°C", index: -1, min: 0, max: 50, typical: 20 }],
])

test("a snapshot shows alerts, outputs, needs, the tree and crashes", () => {
    expect(describeSnapshot(SNAPSHOT, PARTS).map(stripVTControlCharacters)).toEqual([
        "Alerts      soil: no reading",
        "Outputs     heater  on",
        "            fan     off  waits (interlock)",
        "            lamp    off  held off by a person",
        "Needs       warmth  ███······· 0.31  16.2 °C  from 18 up to 28",
        "Learned     heat: 1.4 °C a minute, 70 s late",
        "Settings    boost  2 °C",
        "Tree        root        running     restForOne, 1 of 3 restarts in 60 s",
        "            ├─ inputs   running     oneForOne",
        "            │  ├─ air   running     16.23 °C",
        "            │  └─ soil  restarting  no reading                           4 restarts",
        "            └─ mind     running",
        "Crashes     soil: open wire (boards/pico.ts:9)",
    ])
})

test("an output's state under the watch stands beside its level", () => {
    const lines = describeSnapshot({ ...SNAPSHOT, watched: [{ name: "heater", state: "blind" }] }, PARTS)
    expect(lines.map(stripVTControlCharacters)).toContain("Outputs     heater  on   blind")
})

test("a child whose parent's line was lost, or that is its own parent, is still listed once", () => {
    const children = [child("orphan", "lost"), child("loop", "loop")]
    const tree = describeSnapshot({ ...SNAPSHOT, children }, PARTS).filter(line => /orphan|loop/.test(line))
    expect(tree).toHaveLength(2)
})

test("a board's text cannot steer the terminal", () => {
    const text = "\x1b[2J\r\n"
    const snapshot = {
        ...SNAPSHOT,
        children: [child(text, undefined)],
        alerts: [{ name: text, text }],
        restartReason: text,
    }
    expect(describeSnapshot(snapshot, PARTS).join("")).not.toMatch(/\p{Cc}\[2J|[\r\n]/u)
})

test("on a terminal the screen fits, and says when what it shows is old", async () => {
    const monitor = Object.assign(new EventEmitter(), { port: "COM3", isUp: true, snapshot: SNAPSHOT, parts: PARTS })
    let screen = ""
    showMonitor(monitor as unknown as Monitor, {
        isTTY: true,
        rows: 12,
        columns: 50,
        write: text => !!(screen = String(text)),
    })
    expect(screen).toContain("connected")
    monitor.isUp = false
    for (let count = 0; count < 30; count++) monitor.emit("event", { t: 0, kind: "log", text: `line ${count}` })
    await vi.waitFor(() => expect(screen).toContain("no link"), 60_000)
    const lines = stripVTControlCharacters(screen).trimEnd().split("\n")
    expect([lines.length, lines.at(-1)]).toEqual([11, expect.stringContaining("line 29")])
    expect(Math.max(...lines.map(line => line.length))).toBeLessThan(50)
})
