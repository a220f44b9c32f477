import { EventEmitter } from "node:events"
import { readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { beforeEach, expect, onTestFinished, test, vi } from "vitest"
import { LogFile } from "../../../sim/monitor/log-file"
import { readSeries } from "../../../tools/logs"
import { scratchLog } from "../../tools/logs/support"

const { folder } = scratchLog()
const file = join(folder, "board.csv")
beforeEach(() => rmSync(file, { force: true }))

function recordedBoard() {
    vi.useFakeTimers({ now: Date.UTC(2026, 0, 1) })
    onTestFinished(() => void vi.useRealTimers())
    const monitor = Object.assign(new EventEmitter(), {
        parts: new Map([["air", { kind: "sensor", unit: "°C" }]]),
        snapshot: undefined,
    })
    const report = (air, level) => {
        vi.advanceTimersByTime(10_000)
        monitor.emit("snapshot", (monitor.snapshot = { readings: { air }, outputs: { "=heater": { level } } } as never))
    }
    const tell = event => {
        vi.advanceTimersByTime(2500)
        if (event.kind === "output") (monitor.snapshot as never as { outputs }).outputs[event.name].level = event.value
        monitor.emit("event", event)
    }
    return { report, tell, ended: new LogFile(file).record(monitor as never) }
}

test("it has each report, each switching at its own time, and says where nothing is known", () => {
    const { report, tell } = recordedBoard()
    report(20.100000381, 0)
    tell({ kind: "output", name: "=heater", value: 1 })
    report(undefined, 1)
    tell({ kind: "link", isUp: false })
    tell({ kind: "output", name: "=heater", value: 0 })
    report(22, 0)
    expect(readFileSync(file, "utf8").replaceAll("2026-01-01T00:00:", "").split("\n")).toEqual([
        "time,air (°C),'=heater",
        "10.000Z,20.1,0",
        "12.500Z,,1",
        "22.500Z,unavailable,1",
        "25.000Z,unavailable,unavailable",
        "37.500Z,22,0",
        "",
    ])
    expect([...readSeries(file, { column: "heater" }).values]).toEqual([0, 1, 1, 0])
})

test("a log of the same parts is continued, also after a row that was cut short", () => {
    writeFileSync(file, "time,air (°C),'=heater\n2025-12-31T23:59:00.000Z,19,0")
    recordedBoard().report(20, 1)
    expect([...readSeries(file, { column: "air" }).values]).toEqual([19, 20])
})

test("any other file is left as it is", async () => {
    writeFileSync(file, "my notes\n")
    const { report, ended } = recordedBoard()
    report(20, 1)
    await expect(ended).rejects.toThrow(/other columns.*name a new file/)
    expect(readFileSync(file, "utf8")).toBe("my notes\n")
    expect(() => new LogFile(folder)).toThrow(/cannot write this file/)
})
