// Flashing an ESP32 with only Node: esptool-js against a stand-in for the loader in the chip's ROM.
import { existsSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { afterAll, describe, expect, test } from "vitest"
import { FLASH_BYTES } from "../../../sim/targets/vm/vm"
import { readyBoard } from "../../../tools/flash/install"
import { platformOf, productIdIn } from "../../../tools/flash/runtime"
import { readStore, storeImage, storeRewrite } from "../../../tools/flash/store"
import { chooseKeyed } from "../../../tools/update/keys"
import { compileSource } from "../../support/firmware"
import { hasSocat, PtyBoard, storedIn, until } from "../../support/pty-board"
import { RomLoader } from "../../support/rom-loader"
import { dummyEspRuntime } from "../../support/runtimes"
import { smallProject, startWeensy } from "../../support/small-project"

const PAGES = FLASH_BYTES / 4096
const root = smallProject({
    ".env.local": "WIFI_SSID=shed\nWIFI_PWD=\nMQTT_URL=mqtt://127.0.0.1\n",
    "boards/esp32_devkit_c.ts": 'import "./wiring"',
})
afterAll(() => rmSync(root, { recursive: true }))

const bytecode = () => compileSource('console.log("hello")').bytecode

function runtimeFor(board: string) {
    const file = join(root, `${board}.bin`)
    if (!existsSync(file)) writeFileSync(file, dummyEspRuntime(board))
    return file
}

function flashWith(entries: Record<string, string>) {
    const flash = Buffer.alloc(FLASH_BYTES, 0xff)
    const values = Object.entries(entries).map(([key, text]) => [key, Buffer.from(text)])
    flash.set(storeImage(PAGES, bytecode(), Object.fromEntries(values)))
    return flash
}

async function plugIn(onTestFinished, chip, flash?: Uint8Array) {
    const fake = await new PtyBoard(flash).plugIn()
    onTestFinished(() => fake.close())
    const loader = new RomLoader(fake, chip)
    const ready = (board: string, more = {}) =>
        readyBoard(platformOf(board), bytecode(), {
            root,
            port: fake.path,
            runtimeFile: runtimeFor(board),
            log() {},
            ...more,
        })
    return { fake, loader, ready }
}

test("a rewrite of the store that is cut short after any sector leaves the old entries or the new", () => {
    const flash = flashWith({ ":A": "old" })
    const seen = new Set<string>()
    for (const value of ["new", "newer"]) {
        for (const { at, bytes } of storeRewrite(PAGES, readStore(flash, PAGES), bytecode(), {
            ":A": Buffer.from(value),
        })) {
            for (let done = 0; done < bytes.length; done += 4096) {
                flash.fill(0xff, at + done, at + done + 4096)
                seen.add(String(readStore(flash, PAGES).entries[":A"]))
                flash.set(bytes.subarray(done, done + 4096), at + done)
                seen.add(String(readStore(flash, PAGES).entries[":A"]))
            }
        }
    }
    expect([...seen]).toEqual(["old", "new", "newer"])
    expect(readStore(Buffer.alloc(FLASH_BYTES, "another firmware"), PAGES)).toEqual({ entries: {}, hasProgram: false })
})

describe.skipIf(!hasSocat).concurrent("through the loader (skipped without socat)", { timeout: 300_000 }, () => {
    test("a blank C3 gets the runtime less its log pin, and is not greeted while it boots", async ({
        expect,
        onTestFinished,
    }) => {
        const { fake, loader, ready } = await plugIn(onTestFinished, "esp32c3")
        await (await ready("esp32c3_supermini")).connection.close()
        const { configAt, productId } = platformOf("esp32c3_supermini")
        const [given, written] = [dummyEspRuntime("esp32c3_supermini"), loader.flash]
        expect([loader.writes, fake.isDeaf, productIdIn(written.subarray(configAt))]).toEqual([[0], false, productId])
        expect([given.includes("log.pinTX"), written.includes("log.pinTX"), written.includes("led.pin")]).toEqual([
            true,
            false,
            true,
        ])
        expect(written.subarray(0x10000, given.length).equals(given.subarray(0x10000))).toBe(true)
    })

    test.for([
        ["esp32c3", 1, /revision 1\.4.*nothing was written.*esp32s3_devkit_m/],
        ["esp32s3", 0, /is an ESP32-S3, and esp32c3_supermini has an ESP32-C3/],
    ] as const)(
        "an %s of revision %i.4 is refused as a C3",
        async ([chip, major, message], { expect, onTestFinished }) => {
            const { loader, ready } = await plugIn(onTestFinished, chip, flashWith({ ":MINE": "42" }))
            loader.revision.major = major
            await expect(ready("esp32c3_supermini", { erase: true })).rejects.toThrow(message)
            expect([loader.writes, loader.flash.includes(":MINE")]).toEqual([[], true])
        },
    )

    test("a port on which no loader answers says what to press", async ({ expect, onTestFinished }) => {
        const { fake, ready } = await plugIn(onTestFinished, "esp32c3")
        fake.intercept = () => true
        await expect(ready("esp32c3_supermini", { reinstall: true })).rejects.toThrow("Hold its BOOT button")
    })

    test("a classic ESP32 that cannot be heard gets everything, and keeps what it has stored", async ({
        expect,
        onTestFinished,
    }) => {
        const before = { ":~0heater": "a budget", ":MQTT_USER": '"gone"', wifi_psk: "old", wssk_connstr: "ws://old" }
        const { fake, loader } = await plugIn(onTestFinished, "esp32", flashWith(before))
        loader.isLinkTooSlow = true
        const board = ["--board", "esp32_devkit_c", "--runtime", runtimeFor("esp32_devkit_c")]
        const run = startWeensy(root, "flash", ...board, "--port", fake.path, "--updates")
        expect(await run.status, run.output).toBe(0)
        expect(run.output).toMatch(/not seen to start.*CP2102[^]*over the network.*"weensy check".*cannot work/)
        await until(() => fake.log.some(line => line.startsWith('> ~.["boot"')))
        const stored = storedIn(fake.vm.flash())
        const { id, key } = chooseKeyed(root, {})
        expect(stored).toMatchObject({ ":~0heater": "a budget", ":MQTT_HOST": '"127.0.0.1"', ":~update": key })
        expect(Object.keys(stored).filter(key => key in before)).toEqual([":~0heater"])
        expect([stored.wifi_ssid, id.slice(2, 14), fake.aborts]).toEqual(["shed", fake.id.slice(2, 14), []])
    })

    test("a network with no password goes through the loader, the first time only", async ({
        expect,
        onTestFinished,
    }) => {
        const { fake, loader } = await plugIn(onTestFinished, "esp32c3")
        fake.hasRuntime = true
        const board = ["--board", "esp32c3_supermini", "--runtime", runtimeFor("esp32c3_supermini")]
        const first = startWeensy(root, "flash", ...board, "--port", fake.path)
        expect(await first.status, first.output).toBe(0)
        expect(first.output).toMatch(/no password[^]*is running[^]*"weensy check --board esp32c3_supermini"/)
        const writes = loader.writes.length
        const second = startWeensy(root, "flash", ...board, "--port", fake.path)
        expect(await second.status, second.output).toBe(0)
        expect(second.output).not.toContain("weensy check")
        expect([storedIn(fake.vm.flash()).wifi_ssid, loader.writes.length, fake.aborts]).toEqual(["shed", writes, []])
    })
})
