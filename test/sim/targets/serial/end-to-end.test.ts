// The commands themselves, against the VM behind a pseudo-terminal. Each test has a board of its own.
import { readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { afterAll, describe, test } from "vitest"
import { storeImage } from "../../../../tools/flash/store"
import { compile } from "../../../../tools/compile/compile"
import { FLASH_BYTES } from "../../../../sim/targets/vm/vm"
import { hasSocat, PtyBoard, storedIn, until } from "../../../support/pty-board"
import { LOOSE_WIRE_LINE, smallProject, startWeensy } from "../../../support/small-project"

const COLD = `name: cold
duration: 9s
sensors: { temperature: 10 }
steps:
  - { at: 0s, expect: { heater: on }, within: 6s }
  - { at: 6s, override: { heater: off } }
  - { at: 6s, expect: { heater: off }, within: 3s }
  - { at: 7s, power: cycle }
`
const UNPLUGGED = `name: unplugged
duration: 18s
sensors: { temperature: 10 }
steps:
  - { at: 0s, expect: { heater: on }, within: 5s }
  - { at: 9s, expect: { heater: on } }
  - { at: 14s, override: { heater: off } }
  - { at: 14s, expect: { heater: off }, within: 4s }
`

const root = smallProject({
    ".env.local": "GREETING=hello\nWIFI_SSID=shed\nWIFI_PWD=hunter2\nMQTT_URL=mqtt://me:hunter2@127.0.0.1\n",
    "scenarios/1-cold.yaml": COLD,
    "scenarios/2-unplugged.yaml": UNPLUGGED,
})
afterAll(() => rmSync(root, { recursive: true }))

describe.skipIf(!hasSocat).concurrent("over a noisy serial link (skipped without socat)", { timeout: 600_000 }, () => {
    test("flash starts the firmware from a reset; monitor shows it with source lines, also after an unplugged cable", async ({
        expect,
        onTestFinished,
    }) => {
        const board = await new PtyBoard().plugIn()
        onTestFinished(() => board.close())
        board.noise = 0.03
        const flash = startWeensy(root, "flash", "--board", "pico_w", "--port", board.path)
        expect(await flash.status, flash.output).toBe(0)
        expect(flash.output).toContain("has started and is running")
        expect(flash.output).not.toContain("hunter2")
        expect(board.damagedFrames).toBeGreaterThan(0)
        expect(board.log).toContain('> ~.["boot","power","normal"]')
        expect(storedIn(board.vm.flash())).toMatchObject({ ":GREETING": '"hello"', ":MQTT_PASSWORD": '"hunter2"' })

        // As in another clone of the project, where the monitor has to build the program again.
        rmSync(join(root, ".weensy/deployed"), { recursive: true })
        const monitor = startWeensy(root, "monitor", "--port", board.path)
        onTestFinished(() => void monitor.interrupt())
        const crash = `temperature crashed: loose wire (${LOOSE_WIRE_LINE})`
        await until(
            () => monitor.output.includes(crash) && /Outputs +heater +off[^]*├─ inputs +running/.test(monitor.output),
        )
        await board.unplug()
        await until(() => monitor.output.includes("link to the board is down"))
        await board.plugIn()
        await until(() => monitor.output.split("link to the board is back")[1]?.includes(crash))
        monitor.interrupt()
        expect(await monitor.status).toBe(0)
    })

    test("test --port skips what a board cannot do or the host cannot see, and leaves the board's own state alone", async ({
        expect,
        onTestFinished,
    }) => {
        writeFileSync(join(root, "idle.ts"), 'console.log("idle")')
        const own = { ":~0heater": "a budget", ":MINE": "42" }
        const flash = new Uint8Array(FLASH_BYTES).fill(0xff)
        const entries = Object.fromEntries(Object.entries(own).map(([key, text]) => [key, Buffer.from(text)]))
        flash.set(storeImage(FLASH_BYTES / 4096, compile({ root, entry: "idle.ts" }).bytecode, entries))
        const board = await new PtyBoard(flash).plugIn()
        onTestFinished(() => board.close())
        board.noise = 0.03

        const run = startWeensy(root, "test", "--port", board.path, "--junit", "results.xml", "--verbose")
        await until(() => run.output.includes("scenarios/1-cold.yaml;") || /Scenarios on|error/.test(run.output))
        const startsBefore = board.starts
        await until(() => board.starts > startsBefore)
        await sleep(6000)
        await board.unplug()
        await until(() => /skipped.*at 9s/.test(run.output))
        await board.plugIn()

        expect(await run.status, run.output).toBe(0)
        const cases = readFileSync(join(root, "results.xml"), "utf8").split("<testcase").slice(1)
        const verdicts = cases.map(text => /<(skipped|failure)/.exec(text)?.[1] ?? "passed")
        // The second scenario's heater comes on only if the first one's override has been cleared.
        expect(verdicts.join(" "), run.output).toBe("passed passed skipped passed skipped passed")
        expect(run.output).toContain("cannot cut its power")
        expect(run.output).toContain("now holds a test build")
        expect([storedIn(board.vm.flash()), board.aborts]).toEqual([own, []])
    })
})
