// Updates of the real VM on loopback, with Mosquitto where it is installed. Each test has a board and a broker.
import { createHmac } from "node:crypto"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { connectAsync } from "mqtt"
import { beforeAll, describe, expect, test } from "vitest"
import { compile, packageRoot } from "../../../tools/compile/compile"
import type { Program } from "../../../tools/compile/program"
import { WITH_UPDATES } from "../../../tools/update/enable"
import { chooseKeyed, type KeyedBoard } from "../../../tools/update/keys"
import { Requests } from "../../../tools/update/requests"
import { UpdateServer } from "../../../tools/update/server"
import { Update, type UpdateJob } from "../../../tools/update/update"
import { HOST, serve } from "../../net/support/brokers"
import { storedIn, until } from "../../support/pty-board"
import { installedBoard, startBroker } from "./support"

const KEY = "5a".repeat(32)
const OTHER_KEY = "a5".repeat(32)
/** An address with no host, and not under the board's key. */
const ASLEEP = expect.stringMatching(new RegExp(`^ws://wssk:(?!${KEY})\\w{64}@/$`))

const SOURCE = `import * as ds from "@devicescript/core"
import { actor, actuator, sensor, startFirmware, stored } from "weensy"
import { networkStatus } from "weensy/net"
const version = ds._id("version:????????").slice(8)
const ticks = stored("ticks", { version: 1, initial: 0 })
const heater = actuator("heater", { minOnMs: 0, minOffMs: 0, unlimited: true })
heater.wire({
    write: async level => {
        if (version === "stuck   " && level === 0 && ticks.value > 0) await ds.sleep(60_000)
        console.log(\`heater \${level}\`)
    },
})
const probe = sensor("probe", { unit: "C", range: [0, 50], typical: 20 })
probe.wire({
    read: () => {
        throw new Error("loose wire")
    },
})
const mind = actor<number, void>({
    init: self => {
        console.log(\`\${version} after \${ticks.value} ticks\`)
        self.sendEvery(1000, undefined)
        return 0
    },
    handle: seconds => {
        heater.command(1)
        ticks.value++
        if (version === "panics  " && seconds === 5) panic.start()
        if (version === "crashes " && seconds === 5) throw new Error("a wrong thought")
        if (version === "offline " && networkStatus().isOnline && seconds % 10 === 9) panic.start()
        return seconds + 1
    },
})
async function panic() {
    throw new RangeError("a bad day")
}
if (version === "no start") throw new Error("at the top")
startFirmware({ outputs: [heater], inputs: [probe], mind })
${WITH_UPDATES}`

let template: Program
beforeAll(() => {
    template = compile({ root: packageRoot, entry: "updated.ts", files: { "updated.ts": SOURCE }, ships: true })
}, 300_000)

function firmware(version: string): Program {
    const bytecode = Buffer.from(template.bytecode)
    bytecode.write(version.padEnd(8), bytecode.indexOf("????????"))
    return { ...template, bytecode }
}

async function setUp(onTestFinished, { key = KEY, version = "old" } = {}) {
    const root = mkdtempSync(join(tmpdir(), "weensy-project-"))
    const broker = await startBroker()
    const outside = await connectAsync({ host: broker.host, port: broker.port })
    const statuses: string[] = []
    let id = ""
    outside.on("error", () => {})
    outside.on("message", (topic, payload) => {
        id = topic.split("/")[1]
        statuses.push(payload.toString())
    })
    await outside.subscribeAsync("weensy/+/status")
    const network = { isServerReachable: true, isBrokerReachable: true }
    const settings = { MQTT_HOST: `"${HOST}"`, MQTT_PORT: `${broker.port}`, "~update": key }
    const board = installedBoard(firmware(version).bytecode, settings, port =>
        port === broker.port ? network.isBrokerReachable : network.isServerReachable,
    )
    onTestFinished(async () => {
        await board.close()
        await outside.endAsync(true)
        await broker.kill()
        rmSync(root, { recursive: true })
    })
    const isAtWork = () =>
        statuses.at(-1) === "online" && board.log.findLast(line => line.startsWith("> heater")) === "> heater 1"
    await until(isAtWork)

    // The heater is left on if its program is stopped with no reset in the same instant.
    const stopsWithHeaterOn: string[] = []
    let [isOn, resets, seen] = [true, 0, board.log.length]
    board.onTick = () => {
        for (const line of board.log.slice(seen)) {
            if (line.startsWith("> heater")) isOn = line === "> heater 1"
            if (line.startsWith("mgr: deploy") && line !== "mgr: deploy 0 b" && isOn) stopsWithHeaterOn.push(line)
        }
        if (board.resets > resets) isOn = false
        ;[resets, seen] = [board.resets, board.log.length]
    }

    const free = await serve(() => {})
    await free.close()
    const keyed: KeyedBoard = {
        id,
        board: "esp32_devkit_c",
        key: KEY,
        firmware: firmware("old").bytecode,
        endsCalls: true,
    }
    const said: string[] = []
    async function update(version: string, more: Partial<UpdateJob> = {}) {
        const job = { root, keyed, broker, address: { host: HOST, port: free.port }, program: firmware(version) }
        const running = await Update.open({ ...job, log: line => said.push(line), progress() {}, ...more })
        return running.run().finally(() => running.close())
    }
    const starts = () => board.log.flatMap(line => /^> (\w.*?) +after (\d+) ticks/.exec(line)?.[1] ?? [])
    return { root, broker, outside, board, network, keyed, said, statuses, stopsWithHeaterOn, isAtWork, starts, update }
}

describe.concurrent("an update", { timeout: 600_000 }, () => {
    test("halts the outputs, keeps stored state, and ends with the new firmware at work on the broker", async ({
        expect,
        onTestFinished,
    }) => {
        const { root, board, said, statuses, stopsWithHeaterOn, isAtWork, starts, update } = await setUp(onTestFinished)
        const shares = new Map<string, number>()
        expect(
            await update("new", { progress: (share, step) => shares.set(step.split(" ")[0], share) }),
            said.join("\n"),
        ).toBe(true)
        expect([starts(), stopsWithHeaterOn, statuses, isAtWork()]).toEqual([
            ["old", "new"],
            [],
            ["online", "offline", "online"],
            true,
        ])
        expect(board.log.join("\n")).toMatch(/> new +after [1-9]\d* ticks/)
        expect(board.log).toContain('> ~.["boot","requested","normal"]')
        // A start with half a program hangs an ESP32, so there is none between the erasing and the next boot.
        const sinceErasing = board.log.slice(board.log.findIndex(line => line.startsWith("mgr: deploy")))
        const untilBoot = sinceErasing.slice(
            0,
            sinceErasing.findIndex(line => line.startsWith("fstor: mounted")),
        )
        expect(untilBoot.filter(line => /^\* start|DevS-SHA256/.test(line))).toEqual([])
        // A broken part is no fault of the firmware.
        expect(said).toContain("warning: probe crashed: loose wire")
        expect(Object.fromEntries(shares)).toEqual({ sending: 1, watching: 1 })
        expect([storedIn(board.vm.flash()).wssk_connstr, board.aborts]).toEqual([ASLEEP, []])
        expect(chooseKeyed(root, {}).firmware).toEqual(firmware("new").bytecode)
        expect([...said, ...board.log].join("\n")).not.toContain(KEY)
    })

    test.for([
        ["another key", KEY, OTHER_KEY],
        ["no key", "", ""],
    ])("is refused by a board with %s, which stays at work", async ([, boardKey, key], { expect, onTestFinished }) => {
        const { board, keyed, statuses, starts, update } = await setUp(onTestFinished, { key: boardKey })
        const seen = board.log.length
        await expect(update("new", { keyed: { ...keyed, key } })).rejects.toThrow(
            /another key.*Nothing on it has changed/,
        )
        expect([starts(), statuses]).toEqual([["old"], ["online"]])
        expect(board.log.slice(seen)).not.toContain("> heater 0")
    })

    test("a server with another key gets nothing from a board that calls it, and the board goes back to work", async ({
        expect,
        onTestFinished,
    }) => {
        const { broker, keyed, isAtWork, starts } = await setUp(onTestFinished)
        const server = await UpdateServer.listen({ host: HOST, port: 0 }, OTHER_KEY)
        const requests = await Requests.connect(broker, keyed)
        onTestFinished(() => requests.close().then(() => server.close()))
        requests.askToCall(server.address)
        await until(() => server.hasRefusedCall)
        expect([server.takeCall(), isAtWork()]).toEqual([undefined, false])
        await until(() => starts().length === 2 && isAtWork())
        expect(starts()).toEqual(["old", "old"])
    })

    test("is refused by a board that cannot make an output safe", async ({ expect, onTestFinished }) => {
        const { board, starts, update } = await setUp(onTestFinished, { version: "stuck" })
        await expect(update("new")).rejects.toThrow("could not make all its outputs safe")
        await until(() => starts().length === 2)
        expect(board.log.filter(line => line.includes("connecting to ws:"))).toEqual([])
    })

    test("a request that the broker has retained is not obeyed", async ({ expect, onTestFinished }) => {
        const { board, broker, outside, network, keyed, statuses, isAtWork } = await setUp(onTestFinished)
        network.isServerReachable = network.isBrokerReachable = false
        board.cyclePower()
        await until(() => statuses.at(-1) === "offline")
        const address = `${HOST}:${broker.port + 1}`
        const request = createHmac("sha256", KEY).update(address).digest("hex") + address
        await outside.publishAsync(`weensy/${keyed.id}/update/request`, request, { retain: true, qos: 1 })
        network.isBrokerReachable = true
        await until(() => statuses.at(-1) === "online")
        const laterMs = board.vm.nowMs + 10_000
        await until(() => board.vm.nowMs > laterMs)
        expect([statuses, isAtWork()]).toEqual([["online", "offline", "online"], true])
    })

    test("a board that reaches no server goes back to work", async ({ expect, onTestFinished }) => {
        const { board, network, isAtWork, starts, update } = await setUp(onTestFinished)
        network.isServerReachable = false
        await expect(update("new", { patienceMs: 8000 })).rejects.toThrow(/call did not reach.*firewall/)
        await until(() => starts().length === 2 && isAtWork())
        expect(starts()).toEqual(["old", "old"])
        expect([storedIn(board.vm.flash()).wssk_connstr, board.aborts]).toEqual([ASLEEP, []])
    })

    test("goes on after a power cut in the middle", async ({ expect, onTestFinished }) => {
        const { board, said, isAtWork, starts, update } = await setUp(onTestFinished)
        let cuts = 0
        const progress = share => share > 0.5 && cuts++ === 0 && board.cyclePower()
        expect(await update("new", { progress }), said.join("\n")).toBe(true)
        expect(said.join("\n")).toContain("the connection was lost")
        expect([starts(), isAtWork()]).toEqual([["old", "new"], true])
    })

    test("says so when a cut leaves no firmware, and a second update rescues the board", async ({
        expect,
        onTestFinished,
    }) => {
        const { root, board, network, said, isAtWork, starts, update } = await setUp(onTestFinished)
        const progress = share => {
            if (share < 0.5 || !network.isServerReachable) return
            network.isServerReachable = false
            board.cyclePower()
        }
        expect(await update("new", { progress, patienceMs: 4000 })).toBe(false)
        expect(said.at(-1)).toMatch(/could not put the previous.*has no firmware.*weensy update --listen 127/)
        // A second try that does not reach it knows no better.
        await expect(update("new", { keyed: chooseKeyed(root, {}), patienceMs: 1000 })).rejects.toThrow(
            /earlier update of this board did not finish, so it may have no firmware/,
        )
        network.isServerReachable = true
        expect(await update("new"), said.join("\n")).toBe(true)
        expect([starts(), isAtWork(), chooseKeyed(root, {}).isUnfinished]).toEqual([["old", "new"], true, false])
    })

    test("a link that fails as a running firmware is erased leaves no heater on", async ({
        expect,
        onTestFinished,
    }) => {
        const { board, network, said, update } = await setUp(onTestFinished)
        let resetsAtErase: number | undefined
        // Nothing that the server sends after the order to erase arrives.
        board.onLog = line => {
            if (line !== "mgr: deploy 0 b") return
            resetsAtErase = board.resets
            network.isServerReachable = false
            board.socket!.close()
        }
        expect(await update("panics", { patienceMs: 15_000 })).toBe(false)
        expect(board.resets).toBeGreaterThan(resetsAtErase!)
        expect(said.at(-1)).toMatch(/told to erase its firmware and reset.*go and look at it/)
    })

    test.for([
        ["panics", /panicked with code 60005: RangeError: a bad day \(updated.ts:\d+\)/],
        ["no start", /panicked with code 60005: Error: at the top/],
        ["crashes", /mind crashed: a wrong thought \(updated.ts:\d+\)/],
    ] as const)(
        "puts the previous firmware back for the faulty one: %s",
        async ([version, cause], { expect, onTestFinished }) => {
            const { said, stopsWithHeaterOn, isAtWork, starts, update } = await setUp(onTestFinished)
            expect(await update(version)).toBe(false)
            expect(said.find(line => line.startsWith("the update has failed"))).toMatch(cause)
            expect(said.at(-1)).toBe("the previous firmware is back, and reports that it is well")
            expect([starts().at(-1), stopsWithHeaterOn, isAtWork()]).toEqual(["old", [], true])
        },
    )

    test("puts it back through the broker for one that panics only there", async ({ expect, onTestFinished }) => {
        const { said, stopsWithHeaterOn, isAtWork, starts, update } = await setUp(onTestFinished)
        expect(await update("offline")).toBe(false)
        expect(said.join("\n")).toMatch(/fell off it soon after joining[^]*the previous firmware is back/)
        expect([starts().at(-1), stopsWithHeaterOn, isAtWork()]).toEqual(["old", [], true])
    })

    test("says so when it has no previous firmware to put back", async ({ expect, onTestFinished }) => {
        const { keyed, said, update } = await setUp(onTestFinished)
        expect(await update("panics", { keyed: { ...keyed, firmware: undefined } })).toBe(false)
        expect(said.at(-1)).toMatch(/no other firmware.*last sent the new firmware, which has not reported/)
    })
})
