import { describe, test } from "vitest"
import { Board, SERVICES, SETTINGS } from "../../../tools/serial/board"
import { Connection } from "../../../tools/serial/connection"
import {
    deploy,
    heldProgramHash,
    programHash,
    startProgram,
    stopProgram,
    versionMismatch,
    writeSettings,
} from "../../../tools/serial/deploy"
import { ACK_SERVICE, encodeFrame, FLAGS, frameCrc } from "../../../tools/serial/frame"
import { compileSource } from "../../support/firmware"
import { hasSocat, PtyBoard, storedIn, until } from "../../support/pty-board"

const [PIPE, RESET, DELETE] = [0x3e, 0x82, 0x84]
const program = () => compileSource('console.log("hello")').bytecode
const otherProgram = () => Buffer.from(Buffer.from(program()).toString("latin1").replace("hello", "jello"), "latin1")
const isReset = frame => frame[13] === 0 && frame[14] === RESET && frame[15] === 0

async function connect(onTestFinished) {
    const fake = await new PtyBoard().plugIn()
    const connection = await Connection.open(fake.path)
    onTestFinished(() => connection.close().then(() => fake.close()))
    return { fake, board: (await Board.find(connection, 60_000))! }
}

describe.skipIf(!hasSocat).concurrent("deploying (skipped without socat)", () => {
    test("it survives a pulled cable and a reset half way, and a second time sends nothing", async ({
        expect,
        onTestFinished,
    }) => {
        const { fake, board } = await connect(onTestFinished)
        let chunks = 0
        fake.filter = frame => {
            if (frame[13] !== PIPE) return true
            if (++chunks === 1) void fake.unplug().then(() => fake.plugIn())
            if (chunks === 3) fake.vm.receiveFrame(encodeFrame(frame.subarray(4, 12), FLAGS.command, 0, RESET))
            return true
        }
        expect(await deploy(board, program())).toBe(true)
        expect([fake.resets, await heldProgramHash(board)]).toEqual([1, programHash(program())])
        chunks = 100
        expect([await deploy(board, program()), chunks]).toEqual([false, 100])
    })

    test("a program is reset, which frees its pins, before it is overwritten", async ({ expect, onTestFinished }) => {
        const { fake, board } = await connect(onTestFinished)
        await deploy(board, program())
        const resetsAtChunks = new Set()
        fake.filter = frame => frame[13] !== PIPE || !!resetsAtChunks.add(fake.resets)
        await deploy(board, otherProgram())
        expect([...resetsAtChunks]).toEqual([1])
        expect((await startProgram(board)).lines[0]).toMatch(/^\* start/)
        expect([fake.resets, fake.log.at(-1)]).toEqual([2, "> jello"])
    })

    test("a lost reset is sent again, and a board that will not reset is started without one", async ({
        expect,
        onTestFinished,
    }) => {
        const { fake, board } = await connect(onTestFinished)
        await deploy(board, program())
        let asked = 0
        fake.filter = frame => !isReset(frame) || ++asked === 2
        await startProgram(board)
        expect(fake.resets).toBe(1)
        await deploy(board, program())
        const starts = fake.starts
        await startProgram(board)
        expect([fake.resets, fake.starts]).toEqual([1, starts + 1])
    })

    /** Notes each moment at which a pulled cable would leave a program stopped that has run since the last reset. */
    async function runningBoard(onTestFinished) {
        const { fake, board } = await connect(onTestFinished)
        await deploy(board, program())
        await startProgram(board)
        const stopsWithPinsDriven: string[] = []
        let [isDriving, resets, linesSeen] = [true, fake.resets, fake.log.length]
        const look = () => {
            const lines = fake.log.slice(linesSeen)
            if (fake.resets > resets) isDriving = false
            else if (isDriving && lines.includes("* stop program")) stopsWithPinsDriven.push(lines.join("\n"))
            isDriving ||= lines.some(line => line.startsWith("* start: "))
            ;[resets, linesSeen] = [fake.resets, fake.log.length]
        }
        fake.onTick = look
        return { fake, board, stopsWithPinsDriven }
    }

    test("an unchanged program runs on while its settings are written", async ({ expect, onTestFinished }) => {
        const { fake, board, stopsWithPinsDriven } = await runningBoard(onTestFinished)
        await deploy(board, program())
        await writeSettings(board, { A: Buffer.from("1") })
        expect([stopsWithPinsDriven, fake.resets]).toEqual([[], 1])
    })

    test.for([
        ["quick", 0, true],
        ["slow", 1500, false],
    ] as const)(
        "a program is never left stopped with its pins driven, on a board whose port is %s to come back",
        async ([, portDelayMs, canBeKept], { expect, onTestFinished }) => {
            const { fake, board, stopsWithPinsDriven } = await runningBoard(onTestFinished)
            fake.portDelayMs = portDelayMs
            const isKept = await stopProgram(board)
            expect(await heldProgramHash(board)).toBe(isKept ? programHash(program()) : "0".repeat(64))
            // On a busy machine, even a quick port may be too late.
            if (!canBeKept) expect(isKept).toBe(false)
            await deploy(board, program())
            await startProgram(board)
            await deploy(board, otherProgram())
            expect(stopsWithPinsDriven).toEqual([])
        },
    )

    test("settings are set and deleted, and a full store is an error that quotes no value", async ({
        expect,
        onTestFinished,
    }) => {
        const { fake, board } = await connect(onTestFinished)
        await writeSettings(board, { A: Buffer.from("1"), AB: Buffer.from("2") })
        await writeSettings(board, { A: new Uint8Array(), C: new Uint8Array() })
        expect(storedIn(fake.vm.flash())).toEqual({ ":AB": "2" })
        expect(fake.aborts).toEqual([])
        const many = Array.from({ length: 90 }, (_, index) => [`KEY${index}`, Buffer.alloc(200, "secret")])
        await expect(writeSettings(board, Object.fromEntries(many))).rejects.toThrow(
            /^(?!.*secret).*no room for the setting KEY\d+/,
        )
    })

    test("the stand-in aborts at a write of no bytes, as an ESP32 does, and that reset is noticed", async ({
        expect,
        onTestFinished,
    }) => {
        const { fake, board } = await connect(onTestFinished)
        await writeSettings(board, { A: Buffer.from("1") })
        await board.reset()
        await until(() => fake.vm.nowMs > 4000)
        expect(await board.countUnaskedResets()).toBe(0)
        board.send([{ service: board.service(SERVICES.settings)!, command: DELETE, data: Buffer.from("A") }])
        await until(() => fake.aborts.length > 0 && fake.vm.nowMs > 500)
        expect([fake.aborts, storedIn(fake.vm.flash())]).toEqual([[":A"], { ":A": "1" }])
        expect(await board.countUnaskedResets()).toBe(1)
    })

    test("a board that resets at each write is called that, and not full", async ({ expect, onTestFinished }) => {
        const { fake, board } = await connect(onTestFinished)
        fake.filter = frame => {
            if (frame[14] !== SETTINGS.set || frame[13] !== board.service(SERVICES.settings)) return true
            fake.say(encodeFrame(frame.subarray(4, 12), 0, ACK_SERVICE, frameCrc(frame)))
            // Not deaf, as one whose port is gone while it boots.
            fake.powerUp(fake.vm.flash(), performance.now() - 500)
            return false
        }
        await expect(writeSettings(board, { A: Buffer.from("1") })).rejects.toThrow(/resets itself.*supply/)
    })

    test("a runtime older than the bytecode is named", async ({ expect, onTestFinished }) => {
        const { board } = await connect(onTestFinished)
        expect(await versionMismatch(board, program())).toBeUndefined()
        expect(await versionMismatch(board, Uint8Array.from(program()).fill(17, 10, 11))).toMatch(
            /version 2.16.*needs 2.17/,
        )
    })
})
