// Installing the runtime. A folder stands in for the Pico's drive, and a script for esptool.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { afterAll, describe, expect, test } from "vitest"
import { findEsptool, writeWithEsptool } from "../../../tools/flash/esptool"
import { flash } from "../../../cli/flash"
import { readyBoard } from "../../../tools/flash/install"
import { findPicoDrive } from "../../../tools/flash/pico-drive"
import { platformOf } from "../../../tools/flash/runtime"
import { FlashImage } from "../../../tools/flash/uf2"
import { chooseSocket } from "../../../tools/flash/usb-socket"
import { encodeFrame } from "../../../tools/serial/frame"
import { compileSource } from "../../support/firmware"
import { hasSocat, PtyBoard, until } from "../../support/pty-board"
import { dummyEspImage, dummyUf2 } from "../../support/runtimes"
import { smallProject } from "../../support/small-project"

const root = smallProject({
    "boards/esp32_devkit_c.ts":
        'import * as ds from "@devicescript/core"\nif (ds.millis() > 1000) throw new RangeError("late")\nimport "./wiring"',
})
afterAll(() => rmSync(root, { recursive: true }))

function file(name, content, mode?) {
    writeFileSync(join(root, name), content, { mode })
    return join(root, name)
}

function drive(name) {
    mkdirSync(join(root, name))
    file(`${name}/INFO_UF2.TXT`, "UF2 Bootloader v3.0\nModel: Raspberry Pi RP2\nBoard-ID: RPI-RP2\n")
    return join(root, name)
}

const bytecode = () => compileSource('console.log("hello")').bytecode

test("a Pico's drive is known by its info file, and two are never guessed between", () => {
    const [first, second] = [drive("first"), drive("second")]
    expect(findPicoDrive(undefined, () => [root, first])).toBe(first)
    expect(findPicoDrive(undefined, () => [root])).toBeUndefined()
    expect(() => findPicoDrive(undefined, () => [first, second])).toThrow(`--drive ${first} or --drive ${second}`)
    expect(() => findPicoDrive(root)).toThrow(/not a Pico's boot drive.*BOOTSEL/)
})

test("a missing esptool says how to get it", async () => {
    await expect(findEsptool(join(root, "nothing"))).rejects.toThrow("pip install esptool")
})

test.each([
    ["A fatal error occurred: Failed to connect to ESP32-C3: No serial data received.", /Hold its BOOT button/],
    [
        "A fatal error occurred: This chip is ESP32-S3 not ESP32-C3. Wrong --chip argument?",
        /is an ESP32-S3.*Check --board/,
    ],
    [
        "Could not open p, the port is busy or doesn't exist.\n([Errno 13] could not open port p: [Errno 13] Permission denied: 'p')",
        /dialout/,
    ],
    ["Something new", /esptool failed:\nSomething new/],
])("esptool's failure is explained: %s", async (output, message) => {
    const esptool = [process.execPath, "-e", `console.log(${JSON.stringify(output)}); process.exit(2)`, "--"]
    await expect(writeWithEsptool(esptool, platformOf("esp32c3_supermini"), "p", "x.bin")).rejects.toThrow(message)
})

describe("a chip with USB of its own", () => {
    const serialChip = { path: "/dev/ttyUSB0", vendorId: "10C4" }
    const native = { path: "/dev/ttyACM0", vendorId: "303a" }

    test.each(["esp32s3_devkit_m", "feather_s2", "esp32c3_bare"])(
        "%s is refused on a serial chip before anything is installed",
        async board => {
            const options = { root, esptool: join(root, "never run"), listPorts: async () => [serialChip], log() {} }
            for (const choice of [{}, { port: serialChip.path }, { reinstall: true }]) {
                await expect(readyBoard(platformOf(board), bytecode(), { ...options, ...choice })).rejects.toThrow(
                    /ttyUSB0 is a USB-to-serial chip, so nothing was written.*native USB socket/,
                )
            }
        },
    )

    test("with both sockets plugged in it gets the native one, and a plain ESP32 still takes a serial chip", () => {
        expect(chooseSocket(platformOf("esp32s3_devkit_m"), [serialChip, native])).toBe(native.path)
        expect(chooseSocket(platformOf("esp32s3_devkit_m"), [serialChip], "/dev/pts/9")).toBe("/dev/pts/9")
        expect(chooseSocket(platformOf("esp32_devkit_c"), [serialChip])).toBe(serialChip.path)
    })
})

describe.skipIf(!hasSocat).concurrent("with a board behind a pseudo-terminal (skipped without socat)", () => {
    async function plugIn(onTestFinished, hasRuntime) {
        const fake = await new PtyBoard().plugIn()
        onTestFinished(() => fake.close())
        return Object.assign(fake, { hasRuntime })
    }

    test("a new Pico gets the runtime on its drive, and is found on the port that then appears", async ({
        expect,
        onTestFinished,
    }) => {
        const [bystander, fake] = [await plugIn(onTestFinished, true), await plugIn(onTestFinished, true)]
        const copy = join(drive("RPI-RP2"), "runtime.uf2")
        const listPorts = async () =>
            (existsSync(copy) ? [bystander, fake] : [bystander]).map(({ path }) => ({ path, vendorId: "2e8a" }))
        const options = {
            root,
            drive: join(root, "RPI-RP2"),
            runtimeFile: file("pico.uf2", dummyUf2()),
            listPorts,
            log() {},
        }
        const { connection } = await readyBoard(platformOf("pico"), bytecode(), options)
        await connection.close()
        expect([connection.name, readFileSync(copy).equals(dummyUf2())]).toEqual([fake.path, true])
    })

    test("--erase adds two blank directories to a Pico's runtime", async ({ expect, onTestFinished }) => {
        const { path: port } = await plugIn(onTestFinished, true)
        const options = { root, port, runtimeFile: file("erase.uf2", dummyUf2()), erase: true, log() {} }
        const pico = platformOf("pico")
        await expect(readyBoard(pico, bytecode(), options)).rejects.toThrow(/is to be erased.*BOOTSEL/)

        await (await readyBoard(pico, bytecode(), { ...options, drive: drive("erase") })).connection.close()
        const { sectors } = FlashImage.fromUf2(readFileSync(join(root, "erase/runtime.uf2")), "the copy")
        const runtime = FlashImage.fromUf2(dummyUf2(), "the runtime").sectors
        const blank = [0, 1, 2, 3].map(page => [pico.storeAt + 4096 * page, Buffer.alloc(4096, 0xff)] as const)
        expect(sectors).toEqual(new Map([...runtime, ...blank]))
    })

    test("--erase has esptool erase an ESP32 that has the runtime already", async ({ expect, onTestFinished }) => {
        const { path: port } = await plugIn(onTestFinished, true)
        const esptool = file("eraser", `#!/bin/sh\necho "$@" > "${join(root, "erased")}"`, 0o755)
        const options = { root, port, esptool, runtimeFile: file("erase.bin", dummyEspImage(0)), erase: true, log() {} }
        await (await readyBoard(platformOf("esp32_devkit_c"), bytecode(), options)).connection.close()
        expect(readFileSync(join(root, "erased"), "utf8")).toContain("write_flash --erase-all 0x1000")
    })

    test("a Pico that runs something else is left alone, with what to do", async ({ expect, onTestFinished }) => {
        const { path: port } = await plugIn(onTestFinished, false)
        await expect(readyBoard(platformOf("pico"), bytecode(), { root, port, log() {} })).rejects.toThrow(
            /no DeviceScript runtime.*BOOTSEL/,
        )
    })

    test("a board with another board's runtime is refused, as its pins differ", async ({ expect, onTestFinished }) => {
        const fake = await plugIn(onTestFinished, true)
        const productId = new Uint8Array(Uint32Array.of(platformOf("esp32_devkit_c").productId).buffer)
        fake.filter = frame => {
            const isAsked = frame[13] === 0 && frame[14] === 0x81 && frame[15] === 0x11
            if (isAsked) fake.say(encodeFrame(frame.subarray(4, 12), 0, 0, 0x1181, productId))
            return !isAsked
        }
        await expect(readyBoard(platformOf("pico"), bytecode(), { root, port: fake.path, log() {} })).rejects.toThrow(
            "--board esp32_devkit_c",
        )
    })

    // Its build holds up this process for seconds, which the others would take for a silent board.
    test.sequential(
        "a blank ESP32 gets the runtime through esptool, then the program; a panic at its start fails the command",
        async ({ expect, onTestFinished }) => {
            const fake = await plugIn(onTestFinished, false)
            const called = join(root, "called")
            const esptool = file("esptool", `#!/bin/sh\n[ "$1" = version ] || echo "$@" > "${called}"`, 0o755)
            const runtimeFile = file("esp32.bin", dummyEspImage(0))
            const said: string[] = []
            const listPorts = async () => [{ path: fake.path, vendorId: "10c4" }]
            const status = flash({
                root,
                board: "esp32_devkit_c",
                esptool,
                runtimeFile,
                listPorts,
                log: line => said.push(line),
            })
            await Promise.race([status, until(() => existsSync(called))])
            fake.hasRuntime = true
            expect(await status).toBe(1)
            expect(readFileSync(called, "utf8")).toBe(
                `--chip esp32 --port ${fake.path} --baud 1500000 write_flash 0x1000 ${runtimeFile}\n`,
            )
            expect(said.at(-1)).toContain(
                "does not run: it panicked with code 60005: RangeError: late (boards/esp32_devkit_c.ts:2)",
            )
        },
    )
})
