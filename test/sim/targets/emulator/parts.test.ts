// What needs neither the runtime nor the boot ROM: the test itself writes the registers, as the runtime would.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, expect, test } from "vitest"
import type { Wiring } from "../../../../sim/trial"
import { readBootRom } from "../../../../sim/targets/emulator/boot-rom"
import { Pico } from "../../../../sim/targets/emulator/pico"
import { checkEmulable, WiredParts } from "../../../../sim/targets/emulator/wired-parts"

const folder = mkdtempSync(join(tmpdir(), "weensy-rom-"))
afterAll(() => rmSync(folder, { recursive: true }))

const ROM = Buffer.alloc(16_384)
ROM.write("Mu\x01", 0x10)

function romFrom(content) {
    writeFileSync(join(folder, "rom"), content)
    return Buffer.from(readBootRom(join(folder, "rom")))
}

test("a boot ROM is read from a binary, an ELF file or a list of words, and nothing else passes for one", () => {
    const elf = Buffer.concat([Buffer.alloc(84), ROM])
    elf.write("\x7fELF")
    for (const [at, value] of [[28, 52], [42, 32], [44, 1], [52, 1], [56, 84], [68, ROM.length]]) elf.writeUInt16LE(value, at) // prettier-ignore
    const words = Array.from(
        { length: 4096 },
        (_, index) =>
            `0x${ROM.readUInt32LE(4 * index)
                .toString(16)
                .padStart(8, "0")}`,
    )
    for (const content of [ROM, elf, `// 0x1\nconst rom = new Uint32Array([${words.join(", ")}])`]) {
        expect(romFrom(content).equals(ROM)).toBe(true)
    }
    for (const content of ["", ROM.subarray(0, 8192), Buffer.alloc(16_384), elf.subarray(0, 40)]) {
        expect(() => romFrom(content)).toThrow("not an RP2040 boot ROM")
    }
})

const connection = (driver, part, more) => ({ driver, part, otherParts: [], activeLow: false, options: {}, ...more })
const WIRING = {
    settings: {},
    i2c: { sda: { gpio: 4 } },
    parts: [{ name: "heater" }, { name: "soil" }, { name: "air" }],
    connections: [
        connection("digitalOut", "heater", { pin: { gpio: 10 }, activeLow: true }),
        connection("analogIn", "soil", { pin: { gpio: 27 }, calibration: [[0.7, 0], [0.3, 100]] }), // prettier-ignore
        connection("SHT3x", "air", { address: 0x44, quantity: "temperature" }),
    ],
} as unknown as Wiring

function bench(readings = {}) {
    const levels: number[] = []
    const host = {
        readSensor: name => readings[name],
        driveOutput: (_, level) => void (level === levels.at(-1) || levels.push(level)),
    }
    const parts = new WiredParts(WIRING, host, () => pico.nowMs())
    const pico: Pico = new Pico({ bootRom: ROM, flash: Buffer.of(), onPowerUp: chip => parts.attach(chip) })
    pico.setPower(true)
    return { chip: pico.chip!, mcu: pico.chip!.mcu, levels }
}

test("an active-low relay is on only while its pin is driven low", () => {
    const { mcu, levels } = bench()
    const [functionOf10, outSet, outClear, enableSet, enableClear] = [
        0x40014054, 0xd0000014, 0xd0000018, 0xd0000024, 0xd0000028,
    ]
    mcu.writeUint32(functionOf10, 5)
    for (const register of [outSet, enableSet, outClear, enableClear]) mcu.writeUint32(register, 1 << 10)
    expect(levels).toEqual([0, 1, 0])
})

test.each([
    [25, 2457],
    [75, 1638],
    [undefined, 0],
    [NaN, 0],
])("a probe at %s gives %i counts", (soil, counts) => {
    const { chip, mcu } = bench({ soil })
    mcu.writeUint32(0x4004c000, (1 << 12) | 5)
    chip.spend(1)
    expect(mcu.readUint32(0x4004c004)).toBe(counts)
})

test("an I2C chip answers a measurement, and a silent one aborts the transfer without hanging it", () => {
    const readings: { air?: number } = { air: 25 }
    const { chip, mcu } = bench(readings)
    const [target, data, interrupts, enable, abortSource] = [0x04, 0x10, 0x34, 0x6c, 0x80].map(at => 0x40044000 + at)
    const [read, stop, queueEmpty] = [0x100, 0x200, 0x10]
    mcu.writeUint32(target, 0x44)
    mcu.writeUint32(enable, 1)
    for (const command of [0x24, stop]) mcu.writeUint32(data, command)
    chip.spend(20)
    for (const command of [read, read | stop]) mcu.writeUint32(data, command)
    expect([mcu.readUint32(data) & 0xff, mcu.readUint32(data) & 0xff, mcu.readUint32(abortSource)]).toEqual([
        0x66, 0x66, 0,
    ])
    readings.air = undefined
    mcu.writeUint32(data, 0x24)
    expect([mcu.readUint32(interrupts) & queueEmpty, mcu.readUint32(abortSource) & 1]).toEqual([queueEmpty, 1])
})

test("a part that the emulator cannot see is refused by name, and never passes for one that is off", () => {
    expect(() => checkEmulable(WIRING, "boards/pico.ts")).not.toThrow()
    const parts = [...WIRING.parts, { name: "valve", kind: "actuator" as const, isWired: true }]
    expect(() => checkEmulable({ ...WIRING, parts }, "boards/pico.ts")).toThrow(
        "boards/pico.ts: the emulator has no part for valve",
    )
})

test("a reset keeps the flash and the time, and a breakpoint is reported as a crash", () => {
    // ldr r0, =AIRCR; ldr r1, =SYSRESETREQ; str r1, [r0]; b .
    const resetting = Buffer.from("01480249" + "0160fee7" + "0ced00e0" + "0400fa05", "hex")
    let resets = 0
    const pico: Pico = new Pico({
        bootRom: ROM,
        flash: resetting,
        onReset: () => ++resets === 2 && pico.flash.set([0, 0xbe]),
    })
    pico.setPower(true)
    expect(() => pico.runUntil(1)).toThrow("stopped at 0x10000000")
    expect([resets, pico.nowMs() > 0]).toEqual([2, true])
})
