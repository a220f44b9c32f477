// The page as a user starts it, on what runs in real time: a board on a serial line, and the simulator on a broker.
import { readFileSync, rmSync } from "node:fs"
import { join } from "node:path"
import { afterAll, describe, expect, onTestFinished, test } from "vitest"
import { startAedes } from "../../net/support/brokers"
import { discover } from "../../net/support/home-assistant"
import { listenTo } from "../../net/support/network"
import { hasSocat, PtyBoard, until } from "../../support/pty-board"
import { LOOSE_WIRE_LINE, smallProject, startWeensy } from "../../support/small-project"
import { executablePath, sharedBrowser } from "./browser"
import { eventually } from "./support"

const root = smallProject()
afterAll(() => rmSync(root, { recursive: true }))

async function startWithPage(...words: string[]) {
    const run = startWeensy(root, ...words, "--ui-port", "0")
    onTestFinished(() => void run.interrupt())
    const url = () => /dashboard is at (\S+)/.exec(run.output)?.[1]
    await Promise.race([until(url), run.status])
    expect(url(), run.output).toBeDefined()
    return { run, url: url() }
}

describe.skipIf(!executablePath)("in Chromium", { timeout: 600_000 }, () => {
    const visit = sharedBrowser()

    test.skipIf(!hasSocat)(
        "weensy monitor --ui shows a board through an unplugged cable, and --csv records it",
        async () => {
            const board = await new PtyBoard().plugIn()
            onTestFinished(() => board.close())
            const flash = startWeensy(root, "flash", "--board", "pico_w", "--port", board.path)
            expect(await flash.status, flash.output).toBe(0)
            board.speed = 5

            const { run, url } = await startWithPage("monitor", "--port", board.path, "--csv", "board.csv")
            const { page, faults, text } = await visit(url)
            await text("#state").toBe("Connected")
            await text("#tree").toMatch(/root[^]*heater[^]*temperature/)
            await text("#entries").toContain(`temperature crashed: loose wire (${LOOSE_WIRE_LINE})`)
            await text(".output .level").toBe("off")
            expect(await page.locator(".simulator-only:visible").count()).toBe(0)
            await board.unplug()
            await text("#state").toContain("No link")
            await board.plugIn()
            await text("#state").toBe("Connected")
            expect(faults).toEqual([])

            run.interrupt()
            expect(await run.status).toBe(0)
            await text("#state").toContain("what you see is old")
            expect(readFileSync(join(root, "board.csv"), "utf8")).toMatch(
                /^time,temperature \(C\),heater\n\S+Z,(21\.5|unavailable),0\n[^]*Z,unavailable,unavailable\n/,
            )
        },
    )

    test("on a broker the page keeps to real time, and each side sees what the other does", async () => {
        const broker = await startAedes()
        onTestFinished(() => broker.kill())
        const outside = await listenTo(broker)
        const entities = () => discover(outside.latest)
        const { url } = await startWithPage("sim", "--mqtt", `mqtt://${broker.host}:${broker.port}`)
        const { page, faults, text } = await visit(url)
        await text("#entries").toContain("network online")
        expect(await page.getByLabel("Speed").isDisabled()).toBe(true)
        expect(await page.locator("#play").getAttribute("aria-disabled")).toBe("true")

        await page.getByLabel("Override heater").selectOption("held on")
        await eventually(() => entities().Heater?.state).toBe("ON")
        await text(".output .level").toBe("on")
        outside.client.publish(entities()["Heater override"].config.command_topic, "off")
        await text(".output .reason").toBe("A person holds it off.")
        expect(faults).toEqual([])
    })
})
