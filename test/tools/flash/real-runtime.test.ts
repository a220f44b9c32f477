// Flashing the stock Pico runtime on the emulator, where pins can be seen.
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { describe, expect, onTestFinished, test } from "vitest"
import { Pico, type PicoOptions } from "../../../sim/targets/emulator/pico"
import { putFirmware } from "../../../tools/flash/put-firmware"
import { platformOf } from "../../../tools/flash/runtime"
import { Board } from "../../../tools/serial/board"
import { Connection } from "../../../tools/serial/connection"
import { deploy } from "../../../tools/serial/deploy"
import { compileSource } from "../../support/firmware"
import { NEEDS_RUNTIME, picoWith, runtimeFiles } from "../../support/pico"
import { until } from "../../support/pty-board"

const HEATER_PIN = 15
const DIRECTORY_BYTES = 8192
const heating = () =>
    compileSource(`import * as ds from "@devicescript/core"
        import "@devicescript/gpio"
        import { pins } from "@dsboard/pico"
        pins.GP${HEATER_PIN}.setMode(ds.GPIOMode.OutputHigh)
        for (;;) await ds.sleep(100)`)
const hello = () => compileSource('console.log("hello")')

async function plugIn(options: PicoOptions) {
    let toHost: (bytes) => void = () => {}
    let toBoard: (bytes) => void
    const pico = new Pico({ ...options, onPowerUp: chip => (toBoard = chip.attachUsb(bytes => toHost(bytes))) })
    pico.setPower(true)
    const timer = setInterval(() => {
        pico.runUntil(pico.nowMs() + 5)
    }, 5)
    const connection = await Connection.open("the emulator", async ({ onData }) => {
        toHost = onData
        return { write: bytes => toBoard(bytes), close: async () => clearInterval(timer) }
    })
    onTestFinished(() => connection.close())
    return { pico, board: (await Board.find(connection, 60_000))! }
}

function isHeating({ chip }: Pico) {
    const pin = chip!.mcu.gpio[HEATER_PIN]
    return pin.outputEnable && pin.outputValue
}

describe.skipIf(!runtimeFiles())(`flashing the real runtime (${NEEDS_RUNTIME})`, { timeout: 3_600_000 }, () => {
    test("a heater's pin is let go before the first byte of another program is sent", async () => {
        const { pico, board } = await plugIn(picoWith(heating().bytecode))
        await until(() => isHeating(pico))
        const seen = new Set<boolean>()
        await deploy(board, hello().bytecode, () => seen.add(isHeating(pico)))
        expect([...seen]).toEqual([false])
    })

    test("a store that is formatted at every boot is mended", async () => {
        const options = picoWith(heating().bytecode)
        const flash = Buffer.from(options.flash.buffer, options.flash.byteOffset).subarray(platformOf("pico").storeAt)
        // The second directory is the newer, and has a value with no entry.
        flash.copy(flash, DIRECTORY_BYTES, 0, 24)
        flash.writeUInt32LE(2, DIRECTORY_BYTES + 8)
        flash.fill("torn", 2 * DIRECTORY_BYTES - 8, 2 * DIRECTORY_BYTES)
        const { board } = await plugIn(options)
        const root = mkdtempSync(join(tmpdir(), "weensy-project-"))
        onTestFinished(() => rmSync(root, { recursive: true }))
        const said: string[] = []
        board.connection.on("line", line => said.push(line))
        const log = line => said.push(line)
        expect(await putFirmware(board, { root, program: hello(), settings: {}, log })).toBeUndefined()
        expect(said.join("\n")).toMatch(/erases its program at every boot[^]*\n> hello/)
    })
})
