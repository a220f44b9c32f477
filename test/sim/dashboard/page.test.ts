import { EventEmitter } from "node:events"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { describe, expect, test } from "vitest"
import { watchBoard } from "../../../sim/dashboard/board"
import { RunFiles } from "../../../sim/dashboard/run-files"
import { serve } from "../../../sim/dashboard/server"
import { emptySnapshot } from "../../../sim/session/firmware-view"
import { runScenario } from "../../../sim/scenario/run"
import { scratch } from "../kiln"
import { executablePath, sharedBrowser } from "./browser"
import { eventually, ODD_LOG, ODD_NAME, openTank, tankRig, tankScenario } from "./support"

if (!executablePath) console.warn("skipping the page's tests: no Chromium on PATH or in WEENSY_CHROMIUM")

describe.skipIf(!executablePath)("in Chromium", () => {
    const visit = sharedBrowser()

    /** How many pixels of a plot's canvas are painted solid. */
    const ink = (page, selector) =>
        page
            .locator(`${selector} canvas`)
            .first()
            .evaluate(canvas => {
                const { data } = canvas.getContext("2d").getImageData(60, 0, canvas.width - 60, canvas.height)
                return data.filter((alpha, index) => index % 4 === 3 && alpha > 200).length
            })

    test("a person steers a run and saves it, by keyboard", async () => {
        const { url, root, view } = await openTank()
        const { page, faults, text, press } = await visit(url)
        await text("#state").toBe("Paused")
        await page.keyboard.press(".")
        await text("#clock").toBe("00:01:00")
        await text("#entries").toMatch(/warmer on: warmth [\d.]+ °C is under 24/)
        await text("#mind").toMatch(/warmth 24 to 27[^]*arousal[^]*competence/)
        await press("10 min")
        expect(await ink(page, ".sensor")).toBeGreaterThan(20)
        expect(await ink(page, ".output")).toBeGreaterThan(200)

        await press("Crash mind")
        await text("#tree").toMatch(/root[^]*4 of 5 in 60 s[^]*mind[^]*1 restart/)
        await page.getByLabel("Set water").press("End")
        await text(".sensor .reading").toBe("50 °C")
        await page.getByLabel("Health of water").press("ArrowDown")
        await page.keyboard.press("Enter")
        await text("#entries").toContain("fault water nan")
        await press("Break element", "Space")
        await text("#entries").toContain("break element")
        await press("Step")
        await text("#alerts").toContain("water")
        await press("Cut power")
        await text("#state").toContain("power off")
        expect(await page.locator('#tree [data-status="running"]').count()).toBe(0)
        await press("Restore power")

        await press("Save scenario")
        await page.getByLabel("Name", { exact: true }).fill("by keyboard")
        await page.keyboard.press("Enter")
        await text("#save-result").toContain("weensy sim scenarios/by-keyboard.yaml")
        expect(readFileSync(join(root, "scenarios/by-keyboard.yaml"), "utf8")).toMatch(
            /crash: mind[^]*water: 50[^]*water: nan[^]*break: element[^]*power: "?off[^]*power: "?on/,
        )
        await page.keyboard.press("Escape")
        await page.keyboard.press("+")
        await press("Play")
        await eventually(view).toMatchObject({ controls: { isPlaying: true, speed: 600 } })
        expect(faults).toEqual([])
    })

    test("a person breaks an output, moves a band, changes settings and presses a button", async () => {
        const { url, send, view } = await openTank()
        await send({ do: "step" })
        const { page, faults, text, press, enter } = await visit(url)
        await page.getByLabel("Health of warmer").selectOption("is stuck on")
        await page.getByLabel("Health of water").selectOption("fell out")
        await page.getByLabel("Override warmer").selectOption("on for 1 h")
        await page.getByLabel("Set season").selectOption("winter")
        await enter("Set portions", "3")
        await press("Press more")
        await press("Change warmth")
        await enter("Lowest for warmth", "25")
        await text("#mind").toMatch(/warmth 25 to 27/)
        expect(await view()).toMatchObject({
            outputs: [{ fault: "stuck-on", override: "on" }],
            settings: [{ value: 4 }, { value: "winter" }],
        })

        await enter("Set portions", "9")
        await text("#toast").toContain("portions")
        await eventually(() => page.getByLabel("Set portions").inputValue()).toBe("4")
        expect((await send({ do: "draft" })).text).toMatch(
            /stuck-on[^]*displaced[^]*for: 1h[^]*winter[^]*press[^]*band/,
        )
        expect(faults).toEqual([expect.stringContaining("409")])
    })

    test("it fits a phone, has a dark theme and labels, and keeps names and log lines as text", async () => {
        const { url, send, view } = await openTank()
        await send({ do: "step" })
        const { page, faults, text, press } = await visit(url, {
            viewport: { width: 320, height: 700 },
            colorScheme: "dark",
        })
        await text("#entries").toContain(ODD_LOG)
        await text("#tree").toContain(ODD_NAME)
        expect(await page.locator("img, b").count()).toBe(0)
        expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320)
        expect(await page.locator("body").ariaSnapshot()).not.toMatch(
            /- (button|slider|combobox|searchbox|meter|img)(:| \[|$)/m,
        )

        const box = await page.getByLabel("Set water").boundingBox()
        await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2)
        await page.mouse.down()
        await page.mouse.move(box.x - 5, box.y + box.height / 2, { steps: 3 })
        await page.mouse.up()
        await eventually(async () => (await view()).sensors[0]).toMatchObject({ value: 0, isHeld: true })

        const red = async () =>
            Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.body).backgroundColor")))
        expect(await red()).toBeLessThan(40)
        await press("Dark theme")
        expect(await red()).toBeGreaterThan(220)
        expect(faults).toEqual([])
    })

    test("a report is one file that draws the run", async () => {
        const report = join(scratch(), "report.html")
        const scenario = tankScenario({
            name: "</title></script><img src=x>",
            duration: "20m",
            steps: [{ at: "5m", crash: "warmer" }],
        })
        const files = new RunFiles(scenario, { report })
        files.finish(await runScenario(scenario, tankRig(), { onStart: session => files.record(session) }))
        const { page, faults, text, press } = await visit(pathToFileURL(report).href)
        await text("h1").toBe(scenario.name)
        await text("#entries").toContain(ODD_LOG)
        await text("#tree").toMatch(/warmer\s+1 restart/)
        await press("Incidents")
        await text("#entries").toMatch(/^(?![^]*warmer on)[^]*warmer crashed/)
        expect(await ink(page, ".sensor")).toBeGreaterThan(300)
        expect(await page.locator("img, #play:visible, input[type=range]:visible").count()).toBe(0)
        expect(faults).toEqual([])
    })

    test("a board is watched on the same page, which tells of a problem, a lost link and a stopped server", async () => {
        const parts = new Map([
            ["air", { kind: "sensor", name: "air", unit: "°C", index: -1, min: 0, max: 50, typical: 20 }],
        ])
        const monitor = Object.assign(new EventEmitter(), { port: "COM3", parts })
        const board = watchBoard(monitor)
        const problem = "main.ts:3:1: <b>wrong</b>"
        const { url, close } = await serve({ ...board, status: () => ({ ...board.status(), problem }) }, 0)
        const { page, faults, text } = await visit(url)
        await text("#state").toContain("Waiting for its report")
        await text("#problem-text").toBe(problem)
        const crashes = [{ name: "air", message: "open wire", source: "boards/pico.ts:9" }]
        const children = [{ id: "air", parent: "lost", status: "running", restarts: 2 }]
        monitor.emit("snapshot", { ...emptySnapshot(), readings: { air: 16.25 }, children, crashes })
        await text(".sensor .reading").toBe("16.3 °C")
        await text("#crashes").toContain("boards/pico.ts:9")
        expect(await page.locator(".simulator-only:visible").count()).toBe(0)
        monitor.emit("event", { t: 0, kind: "link", isUp: false })
        await text("#state").toContain("No link")
        expect(faults).toEqual([])
        await close()
        await text("#state").toContain("what you see is old")
    })
})
