import { spawn } from "node:child_process"
import { once } from "node:events"
import { readFileSync, rmSync } from "node:fs"
import { join } from "node:path"
import { expect, onTestFinished, test } from "vitest"
import { storeImage } from "../../tools/flash/store"
import { FLASH_BYTES } from "../../sim/targets/vm/vm"
import { compile, packageRoot } from "../../tools/compile/compile"
import { clientOf, eventually, tankFolder } from "../sim/dashboard/support"
import { scratch } from "../sim/kiln"
import { hasSocat, PtyBoard } from "../support/pty-board"
import { smallProject } from "../support/small-project"

function weensy(...args) {
    const child = spawn(process.execPath, [join(packageRoot, "bin/weensy.js"), ...args], { cwd: tankFolder })
    onTestFinished(() => void child.kill())
    const run = { child, output: "", status: once(child, "close").then(([status]) => status) }
    for (const stream of [child.stdout, child.stderr]) stream.on("data", text => (run.output += text))
    return run
}

async function dashboardOf(run) {
    const url = /http:\/\/127\.0\.0\.1:\d+\//
    await eventually(() => run.output).toMatch(url)
    return clientOf(url.exec(run.output)[0])
}

test("sim --ui needs no scenario, prints its address, and writes its report when it is ended", async () => {
    const report = join(scratch(), "run.html")
    const run = weensy("sim", "--ui", "--report", report)
    const { view } = await dashboardOf(run)
    await eventually(async () => (await view()).needs[0]).toMatchObject({
        name: "warmth",
        value: expect.closeTo(25, 0),
    })
    run.child.kill("SIGINT")
    expect(await run.status).toBe(0)
    expect(readFileSync(report, "utf8")).toContain('"name":"warmth"')
})

test("--report and --csv are written by a run that fails, too", async () => {
    const folder = scratch({ "s.yaml": "duration: 30s\nsteps: [{ at: 20s, expect: { warmer: on } }]" })
    const [report, csv] = [join(folder, "run.html"), join(folder, "run.csv")]
    expect(await weensy("sim", join(folder, "s.yaml"), "--report", report, "--csv", csv).status).toBe(1)
    expect(readFileSync(report, "utf8")).toContain('"failed":1')
    expect(readFileSync(csv, "utf8")).toMatch(/\n29,25,5,0\n30,25,5,0\n$/)
})

test("without --ui, a scenario must be named", async () => {
    const run = weensy("sim")
    expect([await run.status, run.output]).toEqual([2, expect.stringContaining("add --ui")])
})

test.skipIf(!hasSocat)(
    "monitor --ui shows a board on a serial port, and takes no commands (skipped without socat)",
    async () => {
        const root = smallProject()
        onTestFinished(() => rmSync(root, { recursive: true }))
        const flash = new Uint8Array(FLASH_BYTES).fill(0xff)
        flash.set(storeImage(FLASH_BYTES / 4096, compile({ root, entry: "boards/wiring.ts" }).bytecode, {}))
        const board = await new PtyBoard(flash).plugIn()
        onTestFinished(() => board.close())
        const run = weensy("monitor", "--ui", "--port", board.path)
        const { view, send } = await dashboardOf(run)
        await eventually(view).toMatchObject({
            mode: "board",
            outputs: [{ name: "heater", level: 0 }],
            sensors: [{ name: "temperature", unit: "C" }],
            children: expect.arrayContaining([expect.objectContaining({ id: "heater", parent: "outputs" })]),
        })
        await expect(send({ do: "pause" })).rejects.toThrow("can only be watched")
        run.child.kill("SIGINT")
        expect(await run.status).toBe(0)
    },
)
