import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, expect, onTestFinished, test } from "vitest"
import { choosePort, explainOpenError, follow, linuxPorts, openPort } from "../../../tools/serial/port"
import { hasSocat, PtyBoard } from "../../support/pty-board"

const folder = mkdtempSync(join(tmpdir(), "weensy-ports-"))
afterAll(() => rmSync(folder, { recursive: true }))

const DEAF = { onData() {}, onLost() {} }
const PICO = { path: "/dev/ttyACM0", vendorId: "2E8A", serialNumber: "E661" }
const ESP32 = { path: "/dev/ttyUSB0", vendorId: "10c4" }
const MODEM = { path: "/dev/ttyACM3", vendorId: "12d1" }

test("the port is the one whose maker fits the board", () => {
    expect(choosePort([MODEM, PICO, ESP32], "rp2040")).toBe(PICO.path)
    expect(choosePort([MODEM, PICO, ESP32], "esp32")).toBe(ESP32.path)
    expect(choosePort([MODEM, PICO])).toBe(PICO.path)
})

test("two boards are never guessed between, and none gets advice", () => {
    expect(() => choosePort([PICO, ESP32])).toThrow("--port /dev/ttyACM0 or --port /dev/ttyUSB0")
    expect(() => choosePort([MODEM], "rp2040")).toThrow(/no board found.*cable.*BOOTSEL.*--port.*ttyACM3/)
})

test("on Linux, ports are listed from sysfs, with their USB device's maker", () => {
    mkdirSync(join(folder, "usb/1-1/1-1:1.0/ttyUSB0"), { recursive: true })
    writeFileSync(join(folder, "usb/1-1/idVendor"), "10c4\n")
    for (const name of ["ttyUSB0", "ttyACM9", "ttyS0"]) mkdirSync(join(folder, "tty", name), { recursive: true })
    symlinkSync(join(folder, "usb/1-1/1-1:1.0/ttyUSB0"), join(folder, "tty/ttyUSB0/device"))
    expect(linuxPorts(join(folder, "tty"))).toEqual([ESP32])
})

test("a board is followed to its new port, and another board on its old port is not taken for it", async () => {
    let ports = [PICO]
    const locate = await follow(PICO.path, async () => ports)
    const stranger = { ...PICO, serialNumber: "0000" }
    ports = [stranger, { ...PICO, path: "/dev/ttyACM1" }]
    expect(await locate()).toBe("/dev/ttyACM1")
    ports = [stranger]
    await expect(locate()).rejects.toThrow("unplugged")
})

test("a missing port and a plain file each get their own message", async () => {
    await expect(openPort(join(folder, "gone"), DEAF)).rejects.toThrow(/no board at .*Plug the board in/)
    writeFileSync(join(folder, "notes.txt"), "")
    await expect(openPort(join(folder, "notes.txt"), DEAF)).rejects.toThrow("is not a serial port")
})

test("no permission says which group to join", () => {
    const error = new Error("Error: Permission denied, cannot open /dev/ttyACM0")
    expect(explainOpenError("/dev/ttyACM0", error).message).toMatch(/no permission.*dialout/)
})

test.skipIf(!hasSocat)("a port that is open is busy, and free again once closed (skipped without socat)", async () => {
    const board = await new PtyBoard().plugIn()
    onTestFinished(() => board.close())
    const port = await openPort(board.path, DEAF)
    await expect(openPort(board.path, DEAF)).rejects.toThrow(/is busy. Close the program/)
    await port.close()
    await (await openPort(board.path, DEAF)).close()
})
