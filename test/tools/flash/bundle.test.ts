import { rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { afterAll, expect, test } from "vitest"
import { bundleUf2 } from "../../../tools/flash/bundle"
import { programCapacity, storeImage } from "../../../tools/flash/store"
import { FlashImage } from "../../../tools/flash/uf2"
import { stockCompiler } from "../../../tools/compile/internals"
import { FLASH_BYTES, Vm } from "../../../sim/targets/vm/vm"
import { compileSource } from "../../support/firmware"
import { storedIn } from "../../support/pty-board"
import { dummyUf2 } from "../../support/runtimes"
import { smallProject } from "../../support/small-project"

const STORE_AT = 0xe0000
const root = smallProject({
    ".env.local": "GREETING=hi\nWIFI_SSID=shed\nWIFI_PWD=hunter2\nMQTT_URL=mqtt://me:hunter2@127.0.0.1",
})
afterAll(() => rmSync(root, { recursive: true }))

const program = () =>
    compileSource(`import { readSetting, writeSetting } from "@devicescript/settings"
        await writeSetting("NEW", 7)
        console.log(await readSetting("GREETING"), await readSetting("NEW"))`)

async function bundle(board, runtimeFor = board) {
    const runtimeFile = join(root, "runtime.uf2")
    writeFileSync(runtimeFile, dummyUf2(runtimeFor))
    const said: string[] = []
    const uf2 = await bundleUf2({ root, board, program: program(), runtimeFile, log: line => said.push(line) })
    return { uf2, said, store: FlashImage.fromUf2(uf2, "bundle").toFlash().subarray(STORE_AT) }
}

test("the runtime boots from a store made ahead of time, reads its settings and adds to them", () => {
    const flash = new Uint8Array(FLASH_BYTES).fill(0xff)
    flash.set(
        storeImage(FLASH_BYTES / 4096, program().bytecode, { ":GREETING": Buffer.from('"hi"'), ":EMPTY": Buffer.of() }),
    )
    const log: string[] = []
    new Vm({ bytecode: new Uint8Array(), flash, onLog: line => log.push(line) }).runUntil(10_000)
    expect(log).toContain("> hi 7")
})

test("the stock toolchain reads a bundle as whole sectors in order, with the runtime, both directories and the program", async () => {
    const { uf2 } = await bundle("pico")
    const tools = stockCompiler() as unknown as {
        parseUF2File(bytes): { targetAddr; blockNo; numBlocks; familyId; data }[]
    }
    const blocks = tools.parseUF2File(uf2)
    expect(
        blocks.every(
            (block, at) =>
                block.blockNo === at && block.numBlocks === blocks.length && block.familyId >>> 0 === 0xe48bff56,
        ),
    ).toBe(true)
    expect(blocks.every((block, at) => block.targetAddr % 4096 === (at % 16) * 256)).toBe(true)
    const from = address =>
        Buffer.concat(blocks.filter(block => block.targetAddr >= 0x10000000 + address).map(block => block.data))
    expect(from(0).toString("latin1", 0, 7)).toBe("runtime")
    // A newer directory left on the board would win over ours.
    expect(from(STORE_AT + 8192).subarray(0, 8192)).toEqual(Buffer.alloc(8192, 0xff))
    expect(from(STORE_AT + 16_384).indexOf(program().bytecode)).toBe(128)
})

test("only a board with a radio gets credentials, and the user is told that the file holds them", async () => {
    expect(storedIn((await bundle("pico")).store, 8192)).toEqual({ ":GREETING": '"hi"' })
    const { store, said } = await bundle("pico_w")
    expect(storedIn(store, 8192)).toMatchObject({
        wifi_ssid: "shed",
        wifi_psk: "hunter2",
        ":MQTT_PASSWORD": '"hunter2"',
    })
    expect(said).toEqual([expect.stringContaining("do not share it")])
})

test("another board's runtime, and a board that takes no UF2, are refused", async () => {
    await expect(bundle("pico_w", "pico")).rejects.toThrow(
        "this is the runtime for pico; pico_w takes devicescript-rp2040w-pico_w.uf2",
    )
    await expect(bundle("esp32_devkit_c", "pico")).rejects.toThrow("weensy flash --board esp32_devkit_c")
})

test("a program or settings that the store cannot hold are refused", () => {
    expect(storeImage(32, new Uint8Array(programCapacity(32)))).toHaveLength(31 * 4096)
    expect(() => storeImage(32, new Uint8Array(programCapacity(32) + 32))).toThrow("the board holds 110464")
    expect(() => storeImage(32, new Uint8Array(32), { a: new Uint8Array(5000), b: new Uint8Array(5000) })).toThrow(
        "do not fit",
    )
})

test.each([
    ["an empty file", () => Buffer.of(), "not a UF2 file"],
    ["a web page", () => Buffer.from("<html>Sign in</html>"), "not a UF2 file"],
    ["half a block", uf2 => uf2.subarray(0, 700), "cut short"],
    ["half the blocks", uf2 => uf2.subarray(0, 1024), "cut short"],
    ["a damaged block", uf2 => uf2.fill(0, 1020, 1024), "damaged at byte 512"],
    ["another chip's", uf2 => uf2.fill(0x59, 28, 29), "not for the flash of an RP2040"],
    ["a program for RAM", uf2 => uf2.fill(0x20, 15, 16), "not for the flash of an RP2040"],
])("%s is refused as a UF2, by the file's name", (_, spoil, message) => {
    expect(() => FlashImage.fromUf2(spoil(dummyUf2()), "x.uf2")).toThrow(new RegExp(`^x.uf2: .*${message}`))
})
