import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { describe, test } from "vitest"
import { FLASH_BYTES } from "../../../sim/targets/vm/vm"
import { putFirmware } from "../../../tools/flash/put-firmware"
import { storeImage } from "../../../tools/flash/store"
import { Board } from "../../../tools/serial/board"
import { Connection } from "../../../tools/serial/connection"
import { compileSource } from "../../support/firmware"
import { hasSocat, PtyBoard, storedIn } from "../../support/pty-board"

const DIRECTORY_BYTES = 16_384
const GENERATION_AT = 8
const hello = () => compileSource('console.log("hello")')

/** A value was written, and the power failed before its entry was. */
function tornFlash(directory: 0 | 1) {
    const flash = Buffer.alloc(FLASH_BYTES, 0xff)
    const empty = storeImage(FLASH_BYTES / 4096, new Uint8Array()).subarray(0, 24)
    const at = directory * DIRECTORY_BYTES
    flash.set(empty, at)
    flash.writeUInt32LE(6, at + GENERATION_AT)
    return flash.fill("torn", at + DIRECTORY_BYTES - 8, at + DIRECTORY_BYTES)
}

async function put(onTestFinished, program, flash?: Uint8Array) {
    const root = mkdtempSync(join(tmpdir(), "weensy-project-"))
    const fake = await new PtyBoard(flash).plugIn()
    const connection = await Connection.open(fake.path)
    onTestFinished(async () => {
        await connection.close()
        await fake.close()
        rmSync(root, { recursive: true })
    })
    const said: string[] = []
    const delivery = { root, program, settings: { WORD: Buffer.from("1") }, log: line => said.push(line) }
    const failure = await putFirmware((await Board.find(connection, 60_000))!, delivery)
    return { fake, failure, said: said.join("\n"), stored: storedIn(fake.vm.flash()) }
}

describe.skipIf(!hasSocat).concurrent("putting a firmware on a board (skipped without socat)", () => {
    test("a board that erases its program at every boot is noticed, and mended", async ({ expect, onTestFinished }) => {
        const { fake, failure, said, stored } = await put(onTestFinished, hello(), tornFlash(1))
        expect(said).toContain("erases its program at every boot")
        expect([failure, fake.log.at(-1), stored]).toEqual([undefined, "> hello", { ":WORD": "1" }])
    })

    test("one that erased it only once is flashed as usual", async ({ expect, onTestFinished }) => {
        const { fake, failure, said, stored } = await put(onTestFinished, hello(), tornFlash(0))
        expect(fake.log).toContain("fstor: formatting now")
        expect(said).not.toContain("erases")
        expect([failure, fake.log.at(-1), stored]).toEqual([undefined, "> hello", { ":WORD": "1" }])
    })

    test("a board that an update left calling is put to rest, and loses its key, with no write of no bytes", async ({
        expect,
        onTestFinished,
    }) => {
        const key = "5a".repeat(32)
        const entries = { ":~update": Buffer.from(key), wssk_connstr: Buffer.from(`ws://wssk:${key}@127.0.0.1:7011/`) }
        const flash = Buffer.alloc(FLASH_BYTES, 0xff)
        flash.set(storeImage(FLASH_BYTES / 4096, hello().bytecode, entries))
        const { fake, failure, said, stored } = await put(onTestFinished, hello(), flash)
        expect([failure, fake.aborts, said.includes("warning")]).toEqual([undefined, [], false])
        expect(stored).toEqual({ ":WORD": "1", wssk_connstr: expect.stringMatching(/^ws:\/\/wssk:\w{64}@\/$/) })
        expect(stored.wssk_connstr).not.toContain(key)
    })

    test("a firmware reads a deleted setting as none", async ({ expect, onTestFinished }) => {
        const program = compileSource(
            'import { readSetting } from "./src/store/settings"\nconsole.log((await readSetting("~update")).length)',
        )
        const flash = Buffer.alloc(FLASH_BYTES, 0xff)
        flash.set(storeImage(FLASH_BYTES / 4096, hello().bytecode, { ":~update": Buffer.from("key") }))
        expect((await put(onTestFinished, program, flash)).fake.log.at(-1)).toBe("> 0")
    })

    test("a firmware with a clock finds the computer's time in the store", async ({ expect, onTestFinished }) => {
        const program = compileSource(
            'import { takeTimeOfFlashing } from "./src/clock/flashing"\nconsole.log(await takeTimeOfFlashing())',
        )
        const before = Math.floor(Date.now() / 1000)
        const { fake, stored } = await put(onTestFinished, program)
        const told = Number(fake.log.findLast(line => line.startsWith("> "))!.slice(2))
        expect(told).toBeGreaterThanOrEqual(before)
        expect(told).toBeLessThanOrEqual(Date.now() / 1000)
        expect(stored[":FLASHED_AT"]).toBe("0")
    })
})
