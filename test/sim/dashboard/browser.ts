import { existsSync } from "node:fs"
import { delimiter, join } from "node:path"
import { chromium } from "playwright-core"
import { afterAll, beforeAll, expect, onTestFinished } from "vitest"

const PATIENCE_MS = 120_000
const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"]

export const executablePath =
    process.env.WEENSY_CHROMIUM ??
    (process.env.PATH ?? "")
        .split(delimiter)
        .flatMap(folder => NAMES.map(name => join(folder, name)))
        .find(existsSync)

/** With the flags that keep it off the network. */
export function launch() {
    const off = ["gpu", "quic", "background-networking", "component-update", "sync"].map(what => `--disable-${what}`)
    return chromium.launch({ executablePath, args: [...off, "--no-first-run"] })
}

/** One browser for the tests of a file. Gives the function that opens a page in it, for the length of one test. */
export function sharedBrowser() {
    let browser
    beforeAll(async () => void (browser = await launch()))
    afterAll(() => browser?.close())

    /** `faults` gets each error, breach of the content policy, and request for anything from elsewhere. */
    return async function visit(url, options = {}) {
        const page = await browser.newPage(options)
        onTestFinished(() => page.close())
        page.setDefaultTimeout(PATIENCE_MS)
        const faults = []
        page.on("pageerror", error => faults.push(error.message))
        page.on("console", message => message.type() === "error" && faults.push(message.text()))
        page.on(
            "request",
            request => [url, "data:"].some(own => request.url().startsWith(own)) || faults.push(request.url()),
        )
        await page.goto(url)
        const text = selector =>
            expect.poll(() => page.locator(selector).first().innerText(), { timeout: PATIENCE_MS, interval: 50 })
        const button = name => page.getByRole("button", { name, exact: true })
        const press = async (name, key = "Enter") => button(name).press(key)
        const enter = async (label, value) => {
            await page.getByLabel(label).fill("")
            await page.keyboard.type(value)
            await page.keyboard.press("Enter")
        }
        return { page, faults, text, button, press, enter }
    }
}
