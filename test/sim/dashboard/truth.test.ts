// The page says what is so, and does only what a person means.
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { describe, expect, test } from "vitest"
import { csvOf, record } from "../../../bench/support/logged-worlds"
import { auditHtml } from "../../../sim/audit/page"
import { RunFiles } from "../../../sim/dashboard/run-files"
import { accountOf } from "../../../sim/fit/account"
import { fitLog } from "../../../sim/fit/fit"
import { readLog } from "../../../sim/fit/log"
import { fitHtml } from "../../../sim/fit/page"
import { runScenario } from "../../../sim/scenario/run"
import { scenarioFrom } from "../../../sim/scenario/scenario"
import { vmRig } from "../../../sim/targets/vm/vm-target"
import { compileFirmware } from "../../../sim/trial/firmware"
import { InputError } from "../../../support/input-error"
import { named, POT_DAY } from "../fit/support"
import { scratch } from "../kiln"
import { executablePath, sharedBrowser } from "./browser"
import { eventually, openTank, tankFolder } from "./support"

let rig
const breweryRig = () => (rig ??= vmRig(compileFirmware({ root: tankFolder, entry: "brewery.ts" })))
const world = {
    room: 12,
    masses: { beer: { joulesPerKelvin: 6000, start: 18 } },
    links: [["beer", "room", 2]],
    outputs: { belt: { into: "beer", watts: 40 } },
    sensors: { beer: { in: "beer", lag: "20s" } },
}
const brewDay = (more = {}) => scenarioFrom({ name: "brew day", duration: "1d", world, ...more })
const lane = name => `.output:has(h3:text-is("${name}"))`

function fileUrl(name, text) {
    const file = join(scratch(), name)
    writeFileSync(file, text)
    return pathToFileURL(file).href
}

describe.skipIf(!executablePath)("in Chromium", () => {
    const visit = sharedBrowser()

    /** Paused, a minute into the run. */
    async function openBrewery(options = {}, pageOptions = {}) {
        const client = await openTank({ readScenario: () => brewDay(), openRig: async () => breweryRig(), ...options })
        await client.send({ do: "step" })
        const setting = async name => (await client.view()).settings.find(each => each.name === name).value
        const draft = async () => (await client.send({ do: "draft" })).text
        return { ...client, setting, draft, ...(await visit(client.url, pageOptions)) }
    }

    test("a decimal comma is a decimal point, and what is no number gets a message and the old value", async () => {
        const { page, text, enter, setting } = await openBrewery()
        const shown = () => eventually(() => page.getByLabel("Set goal").inputValue())
        await enter("Set goal", "2,5")
        await eventually(() => setting("goal")).toBe(2.5)
        await shown().toBe("2.5")
        for (const [typed, message] of [
            ["", "it needs a number"],
            ["abc", '"abc" is not a number'],
            ["1,250", "write 1250 or 1.250"],
        ]) {
            await enter("Set goal", typed)
            await text("#toast").toContain(message)
            await shown().toBe("2.5")
        }
        expect(await setting("goal")).toBe(2.5)
    })

    test("a refused target is marked in the timeline, and is not saved", async () => {
        const { page, text, press, enter, draft } = await openBrewery()
        await press("Change warmth")
        await enter("Target of warmth", "99")
        await text("#entries li.failure").toMatch(/refused: target warmth 99 \(warmth: .*\)/)
        expect(await page.locator("#entries li.step").count()).toBe(0)
        await eventually(() => page.getByLabel("Target of warmth").inputValue()).toBe("19")
        await text("#timeline-note").toBe("")
        expect(await draft()).not.toContain("99")
    })

    test("with the power off, a target is refused and a held button does nothing, then or later", async () => {
        const { text, press, enter, send, setting, draft } = await openBrewery()
        await press("Cut power")
        await press("Change warmth")
        await enter("Target of warmth", "99")
        await text("#toast").toBe("the power is off")
        await press("Hold done")
        await text("#entries").toContain("refused: press done long (the power is off)")
        await press("Restore power")
        await text("#state").toBe("Paused")
        await send({ do: "step" })
        expect(await setting("batches")).toBe(0)
        expect(await draft()).not.toMatch(/99|press/)
        await press("Hold done")
        await eventually(() => setting("batches")).toBe(1)
    })

    test("the present reason stands beside each output", async () => {
        const { text, send, act } = await openBrewery()
        await text(`${lane("belt")} .reason`).toMatch(/On to raise warmth: it is 18\.?\d* °C, and the target is 19\./)
        await act({ step: "set", name: "damp", value: 80 })
        await send({ do: "speed", speed: 3600 })
        await send({ do: "step" })
        await text(`${lane("belt")} .reason`).toMatch(/(On to hold warmth: it|Between runs: warmth) is 1[89]\.?\d* °C/)
        await text(`${lane("fan")} .reason`).toMatch(/^Decided at 00:01:\d\d: damp /)
        await act({ step: "fault", name: "beer", value: "nan" })
        await send({ do: "step" })
        await text(`${lane("belt")} .reason`).toMatch(/warmth, has no reading/)
    })

    test("an output's state under the watch stands beside it", async () => {
        const { text, send, act } = await openBrewery()
        await text(`${lane("belt")} .reason .tag`).toBe("learning")
        await send({ do: "speed", speed: 3600 })
        await send({ do: "step" })
        await text(`${lane("belt")} .reason .tag`).toBe("trusted")
        await act({ step: "fault", name: "belt", value: "dead" })
        await send({ do: "step" })
        await text(`${lane("belt")} .reason .tag.warning`).toBe("no effect")
    })

    test("an error in an edit is told in the header, which stays in sight", async () => {
        let isBroken = false
        const openRig = async () =>
            isBroken ? Promise.reject(new InputError("main.ts:3: ';' expected")) : breweryRig()
        const { page, text, root } = await openBrewery({ openRig }, { viewport: { width: 1100, height: 400 } })
        await text("#state").toBe("Paused")
        await page.locator("#totals").scrollIntoViewIfNeeded()
        isBroken = true
        writeFileSync(join(root, "main.ts"), "const = 1")
        await text("#state").toContain("Your edit has an error")
        expect((await page.locator("#state").boundingBox()).y).toBeGreaterThan(0)
    })

    test("starting over asks first if it would lose steps", async () => {
        const { page, text, press, draft } = await openBrewery()
        const asked = []
        page.on("dialog", dialog => (asked.push(dialog.message()) === 1 ? dialog.dismiss() : dialog.accept()))
        await press("Crash mind")
        await text("#entries").toContain("crash mind")
        await press("Start over")
        expect(await draft()).toContain("crash: mind")
        await press("Start over")
        await text("#clock").toBe("00:00:00")
        await press("Step")
        await text("#clock").toBe("00:01:00")
        await press("Start over")
        await text("#clock").toBe("00:00:00")
        expect(asked).toEqual(Array(2).fill(expect.stringContaining("will be lost")))
    })

    test("Space after a click plays or pauses, and arrow keys inject only the fault that is chosen", async () => {
        const { page, text, button, draft } = await openBrewery()
        await button("Crash mind").click()
        await text("#entries").toContain("crash mind")
        await page.keyboard.press("Space")
        await text("#state").toBe("Running")
        await page.keyboard.press("Space")
        await text("#state").toBe("Paused")

        const faults = page.getByLabel("Health of beer")
        for (const key of ["ArrowDown", "Escape", "ArrowDown", "ArrowDown", "ArrowDown", "Enter"])
            await faults.press(key)
        await text("#entries").toContain("fault beer stuck")
        await faults.press("ArrowUp")
        await faults.press("Tab")
        await text("#entries").toContain("fault beer silent")
        expect((await draft()).match(/crash: \w+|beer: [a-z]+\b/g)).toEqual([
            "crash: mind",
            "beer: stuck",
            "beer: silent",
        ])
    })

    test("an override shows the time that it has left, and a report shows that an output is forced", async () => {
        const { page, text, press } = await openBrewery()
        await page.getByLabel("Override fan").selectOption("on for 1 h")
        await text(`${lane("fan")} .reason`).toBe("A person holds it on, for 1 h more.")
        await press("Step")
        await text(`${lane("fan")} .reason`).toBe("A person holds it on, for 59 min more.")
        expect(await page.getByLabel("Override fan").inputValue()).toBe("hour")

        const report = join(scratch(), "report.html")
        const scenario = brewDay({ duration: "2m", steps: [{ at: "1m", override: { fan: "on" } }] })
        const files = new RunFiles(scenario, { report })
        files.finish(await runScenario(scenario, breweryRig(), { onStart: session => files.record(session) }))
        await (await visit(pathToFileURL(report).href)).text(`${lane("fan")} .reason`).toBe("A person holds it on.")
    })

    test("a changed goal shows while paused, and a programme's target is not offered for change", async () => {
        const { text, enter, button } = await openBrewery()
        await text("#needs").toMatch(/warmth at 19[^]*rest at 66/)
        expect([await button("Change warmth").count(), await button("Change rest").count()]).toEqual([1, 0])
        await enter("Set goal", "21")
        await text("#needs").toContain("warmth at 21")
    })

    test("a cover's position, a countdown and a programme's progress stand beside their controls", async () => {
        const { page, text, send, act } = await openBrewery()
        const row = name => `#settings li:has(.name:text-is("${name}"))`
        await text(row("rests")).toMatch(/step 1 of 2, 1 h (9|10) min left/)
        await page.getByLabel("Set sparging").selectOption("on")
        await text(row("sparging")).toContain("5 min left")
        await page.getByLabel("Set lid", { exact: true }).selectOption("open")
        await text(`${lane("up")} .reason`).toBe("It is opening lid.")
        await act({ step: "override", name: "element", value: "on" })
        for (let minutes = 0; minutes < 3; minutes++) await send({ do: "step" })
        await text(row("lid")).toContain("100 % open")
        await text(row("sparging")).toContain("2 min left")
        await text(`${lane("pump")} .reason`).toBe("It runs with element.")
    })

    test("two plugs can be exchanged, which shows on both parts until one is put back", async () => {
        const { page, draft } = await openBrewery()
        const health = name => page.getByLabel(`Health of ${name}`, { exact: true })
        const shown = name => eventually(() => health(name).locator(":checked").innerText())
        await health("belt").selectOption("crossed with fan")
        await health("beer").selectOption("swapped with mash")
        await health("pump").selectOption("is inverted")
        await shown("fan").toBe("crossed with belt")
        await shown("mash").toBe("swapped with beer")
        await health("fan").selectOption("works")
        await shown("belt").toBe("works")
        expect(await draft()).toMatch(/crossed: fan[^]*swapped: mash[^]*pump: inverted[^]*fan: clear/)
    })

    test("on a phone, an audit is a card for each fault, worst first", async () => {
        const worst = { sensor: "beer", value: 31, unit: "°C" }
        const alert = { afterMs: 60_000, name: "belt", text: "the belt is stuck on, as the beer warms while it is off" }
        const findings = ["safe", "critical", "unused", "silent"].map(outcome => {
            return { part: "belt", fault: "stuck on", outcome, worst, alert, named: "yes" }
        })
        const audit = { name: "brew day", afterMs: 0, forMs: 0, criticals: [], notes: [], findings }
        const viewport = { width: 390, height: 800 }
        const { page, faults } = await visit(fileUrl("audit.html", auditHtml(audit as never)), { viewport })
        expect(await page.locator("td:nth-child(3)").allInnerTexts()).toEqual([
            "SILENT",
            "critical",
            "never used",
            "safe",
        ])
        const boxes = await page
            .locator("td")
            .evaluateAll(cells => cells.map(cell => cell.getBoundingClientRect().toJSON()))
        expect(Math.max(...boxes.map(box => box.right))).toBeLessThan(390)
        expect(boxes[20].bottom).toBeLessThan(800)
        expect(faults).toEqual([])
    })

    test("a fit's page draws the log and the world, and keeps a name as text", async () => {
        const file = join(scratch(), "log.csv")
        writeFileSync(file, csvOf(record(POT_DAY)))
        const fit = fitLog(readLog(file, { sensors: named("</script><b>=temperature"), outputs: named("heater") }))
        const { page, faults, text } = await visit(fileUrl("fit.html", fitHtml(fit, accountOf(fit))))
        await text("h2").toBe("</script><b> (°C)")
        await page.locator(".u-over").first().hover()
        await text(".u-legend").toMatch(/log\s*4\d\.\d+\s*world\s*4\d\.\d+/)
        expect(faults).toEqual([])
    })
})
