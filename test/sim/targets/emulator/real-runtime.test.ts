// The stock Pico runtime on the emulator. These take some minutes.
import { rmSync } from "node:fs"
import { setImmediate as breathe } from "node:timers/promises"
import { describe, expect, onTestFinished, test } from "vitest"
import { boardWiring } from "../../../../sim/trial"
import { emulatorRig } from "../../../../sim/targets/emulator/emulator-rig"
import { Pico } from "../../../../sim/targets/emulator/pico"
import { WiredParts } from "../../../../sim/targets/emulator/wired-parts"
import { bundleUf2 } from "../../../../tools/flash/bundle"
import { FlashImage } from "../../../../tools/flash/uf2"
import { loadProject } from "../../../../tools/project/project"
import { runScenario } from "../../../../sim/scenario/run"
import { scenarioFrom } from "../../../../sim/scenario/scenario"
import { Board } from "../../../../tools/serial/board"
import { Connection } from "../../../../tools/serial/connection"
import { deploy, heldProgramHash, programHash, startProgram, writeSettings } from "../../../../tools/serial/deploy"
import { Session } from "../../../../sim/session/session"
import { compile, packageRoot } from "../../../../tools/compile/compile"
import { compileSource } from "../../../support/firmware"
import { bootPico, NEEDS_RUNTIME, picoWith, runtimeFiles } from "../../../support/pico"
import { until } from "../../../support/pty-board"
import { smallProject } from "../../../support/small-project"

const greenhouse = () => loadProject(packageRoot)

/** In steps, so that the test runner can breathe. */
async function run(pico: Pico, untilMs: number, isOver = () => false) {
    while (pico.nowMs() < untilMs && !isOver()) await breathe(pico.runUntil(Math.min(untilMs, pico.nowMs() + 500)))
}

describe.skipIf(!runtimeFiles())(`the real runtime (${NEEDS_RUNTIME})`, { timeout: 3_600_000 }, () => {
    test("a program and a setting deployed over its USB start after a reset, and last through a power cut", async () => {
        let toHost: (bytes) => void = () => {}
        let toBoard: (bytes) => void
        const pico = new Pico({
            ...picoWith(compileSource('console.log("old")').bytecode),
            onPowerUp: chip => (toBoard = chip.attachUsb(bytes => toHost(bytes))),
        })
        pico.setPower(true)
        const timer = setInterval(() => pico.runUntil(pico.nowMs() + 5), 5)
        const connection = await Connection.open("the emulator", async ({ onData }) => {
            toHost = onData
            return { write: bytes => toBoard(bytes), close: async () => clearInterval(timer) }
        })
        onTestFinished(() => connection.close())
        const { bytecode } = compileSource(
            'import { readSetting } from "@devicescript/settings"\nconsole.log(await readSetting("WORD"))',
        )
        const printed: string[] = []
        connection.on("line", line => printed.push(line))

        const board = (await Board.find(connection, 60_000))!
        await deploy(board, bytecode)
        await writeSettings(board, { WORD: Buffer.from('"kept"') })
        await startProgram(board)
        await until(() => printed.splice(0).includes("> kept"))
        pico.setPower(false)
        pico.setPower(true)
        await until(() => printed.includes("> kept"))
        expect(await heldProgramHash(board)).toBe(programHash(bytecode))
    })

    test("the greenhouse reads its chips and its probe, switches its pins, and recovers from a crash, a dead chip and a panic", async () => {
        const sensors = { temperature: 10, humidity: 60, soil: 20, light: 500 }
        const session = await Session.start({ rig: await emulatorRig(greenhouse(), runtimeFiles()!), sensors })
        const events: string[] = []
        session.on(event => events.push(`${event.kind} ${"name" in event ? event.name : ""}`.trim()))
        await session.runUntil(20_000)
        const { readings } = (await session.snapshot())!
        for (const [name, value] of Object.entries(sensors))
            expect(Math.abs(readings[name]! / value - 1), name).toBeLessThan(0.1)
        expect(session.parts.levels).toMatchObject({ heater: 1, pump: 1, fan: 0 })

        await session.perform({ step: "crash", name: "heater" })
        await session.runUntil(21_000)
        expect([session.parts.levels.heater, events.filter(event => event.endsWith(" heater")).slice(-2)]).toEqual([
            0,
            ["exit heater", "start heater"],
        ])

        await session.perform({ step: "fault", name: "light", value: "silent" })
        await session.runUntil(35_000)
        expect(events).toContain("exit light")
        await session.perform({ step: "panic" })
        await session.runUntil(43_000)
        expect(events.slice(events.indexOf("panic"))).toEqual(
            expect.arrayContaining(["panic", "boot", "output pump", "start mind"]),
        )
        expect(session.parts.levels.pump).toBe(0)
        await session.close()
    })

    test("a switch, a dimmer, an AHT20 and the pin that the timer workaround borrows all work, also after a power cut", async () => {
        const root = smallProject({
            "src/main.ts": `import { actor, actuator, sensor, startFirmware } from "weensy"
                const options = { unit: "", range: [0, 100] as [number, number], typical: 0, periodMs: 500 }
                export const door = sensor("door", options), air = sensor("air", options), knob = sensor("knob", options)
                export const lamp = actuator("lamp", { levels: true, minOnMs: 0, minOffMs: 0 })
                const mind = actor<void, void>({
                    init: self => { self.sendEvery(500, undefined) },
                    handle: () => { lamp.command(door.value() === 1 && air.value() > 29 && knob.value() > 70 ? 0.25 : 0) },
                })
                startFirmware({ outputs: [lamp], inputs: [door, air, knob], mind })`,
            "boards/pico.ts": `import "weensy/src/drivers/rp2040"
                import { pins } from "@dsboard/pico"
                import { configureHardware, startLightBulb } from "@devicescript/servers"
                import { aht20, analogIn, digitalIn, pwmOut } from "weensy/drivers"
                import { air, door, knob, lamp } from "../src/main"
                configureHardware({ i2c: { pinSDA: pins.GP2, pinSCL: pins.GP3 } })
                door.wire(digitalIn(pins.GP7, { activeLow: true }))
                air.wire(aht20().temperature)
                knob.wire(analogIn(pins.GP28, { calibration: [[0.1, 0], [0.9, 100]] }))
                lamp.wire(pwmOut(startLightBulb({ pin: pins.GP15, dimmable: true })))`,
        })
        onTestFinished(() => rmSync(root, { recursive: true }))
        const steps = [
            { at: "5s", expect: { lamp: 0.25 } },
            { at: "6s", power: "cycle" },
            { at: "6500ms", expect: { lamp: "off" } },
            { at: "14s", expect: { lamp: 0.25 } },
        ]
        const scenario = scenarioFrom({ duration: "14s", sensors: { door: 1, air: 33, knob: 80 }, steps }, root)
        const { checks } = await runScenario(scenario, await emulatorRig(loadProject(root), runtimeFiles()!))
        expect(checks.map(check => check.detail ?? check.verdict)).toEqual(["passed", "passed", "passed"])
    })

    const SLEEPERS = `import * as ds from "@devicescript/core"
        import { sleep } from "weensy"
        async function work(periodMs: number, most: number) {
            for (let round = 0; ; round++) {
                await sleep(periodMs)
                for (let step = 0; step < (round * 7) % most; step++) {}
            }
        }
        work.start(100, 90)
        work.start(101, 70)
        work.start(103, 150)
        for (let round = 1; ; round++) {
            await ds.sleep(47)
            if (round % 20 === 0) console.log("awake")
        }`

    test.each([
        ["without the workaround, it goes to sleep for ever", "", false],
        ["with the workaround, it stays awake", 'import "./src/drivers/rp2040"\n', true],
    ])("%s", async (_, header, staysAwake) => {
        let awakeAtMs = 0
        const pico = bootPico(
            compileSource(header + SLEEPERS).bytecode,
            line => line === "> awake" && (awakeAtMs = pico.nowMs()),
        )
        const isAsleep = () => pico.nowMs() > awakeAtMs + 5000
        await run(pico, 180_000, isAsleep)
        expect(!isAsleep()).toBe(staysAwake)
    })

    test("the greenhouse's own UF2 runs ten minutes with no host attached", async () => {
        const program = compile({ root: packageRoot, entry: "boards/pico.ts" })
        const uf2 = await bundleUf2({ root: packageRoot, board: "pico", program, runtimeFile: runtimeFiles()!.runtime })
        const heater: [minute: number, level: number][] = [[0, 0]]
        const readAtMs = { temperature: 0, soil: 0, light: 0 }
        const host = {
            readSensor(name) {
                readAtMs[name] = pico.nowMs()
                // Cold, then warm from the third minute, then cold again from the eighth.
                const temperature = pico.nowMs() > 180_000 && pico.nowMs() < 480_000 ? 23 : 14
                return { temperature, humidity: 60, soil: 45, light: 30_000 }[name]
            },
            driveOutput(name, level) {
                if (name === "heater" && level !== heater.at(-1)![1])
                    heater.push([Math.floor(pico.nowMs() / 60_000), level])
            },
        }
        const parts = new WiredParts(boardWiring(greenhouse(), "pico"), host, () => pico.nowMs())
        const flash = FlashImage.fromUf2(uf2, "pico.uf2").toFlash()
        const pico: Pico = new Pico({ ...picoWith(program.bytecode), flash, onPowerUp: chip => parts.attach(chip) })
        pico.setPower(true)
        await run(pico, 600_000)
        expect(
            heater.map(([, level]) => level),
            JSON.stringify(heater),
        ).toEqual([0, 1, 0, 1])
        expect(heater.at(-1)![0]).toBeGreaterThanOrEqual(8)
        expect(Math.min(...Object.values(readAtMs))).toBeGreaterThan(570_000)
    })
})
