// Networked greenhouses on one Mosquitto: what a board's traffic, heap and look-ups are at 5 boards and at 50.
import { setImmediate as nextTurn } from "node:timers/promises"
import { Fleet, networkedRig } from "../test/support/fleet"
import { compileWithNetwork } from "../sim/net/network-build"
import { BrokerSocket } from "../sim/net/socket"
import { Session } from "../sim/session/session"
import { packageRoot } from "../tools/compile/compile"
import type { Program } from "../tools/compile/program"
import { mosquittoPath, startMosquitto, type TestBroker } from "../test/net/support/brokers"

const SIZES = [5, 50]
const SETTLE_MS = 20_000
const TRAFFIC_MS = 120_000
/** The only part that runs in real time, as a look-up's time is the broker's and the machine's. */
const LOOK_UPS_MS = 15_000

interface Board {
    session: Session
    socket: BrokerSocket
    /** "found 2", "lost 1000" or "here 0", with milliseconds. */
    lookUps: string[]
}

function quantile(values: number[], share: number): number {
    return values.toSorted((one, other) => one - other)[Math.floor(share * (values.length - 1))]
}

async function startBoard(program: Program, broker: TestBroker, seed: number): Promise<Board> {
    const board = { lookUps: [] as string[] } as Board
    board.session = await Session.start({
        rig: networkedRig(program, vm => (board.socket = new BrokerSocket(vm, broker))),
        seed,
        onEvent: event => event.kind === "log" && board.lookUps.push(event.text),
    })
    return board
}

async function runInRealTime(boards: Board[], durationMs: number): Promise<void> {
    const originMs = performance.now() - boards[0].session.nowMs
    const endMs = boards[0].session.nowMs + durationMs
    while (performance.now() - originMs < endMs) {
        for (const { session } of boards) await session.runUntil(Math.floor(performance.now() - originMs))
        await nextTurn()
    }
}

async function measure(boards: Board[]): Promise<Record<string, number | string>> {
    const fleet = new Fleet({ stepMs: 50, pauseMs: 1 })
    for (const { session } of boards) fleet.addSession(session)
    await fleet.run(SETTLE_MS)

    const atStart = boards.map(({ socket }) => ({ sent: socket.bytesSent, received: socket.bytesReceived }))
    const heaps: number[] = []
    for (let elapsedMs = 0; elapsedMs < TRAFFIC_MS; elapsedMs += 10_000) {
        await fleet.run(10_000)
        heaps.push(...boards.map(({ session }) => session.target.heapBytes!()))
    }
    const perSecond = (bytes: number): number => Math.round((1000 * bytes) / TRAFFIC_MS)
    const sent = boards.map(({ socket }, index) => perSecond(socket.bytesSent - atStart[index].sent))
    const received = boards.map(({ socket }, index) => perSecond(socket.bytesReceived - atStart[index].received))

    for (const board of boards) board.lookUps = []
    await runInRealTime(boards, LOOK_UPS_MS)
    const results = boards.flatMap(({ lookUps }) => lookUps.map(line => line.split(" ")))
    const times = results.filter(([result]) => result === "found").map(([, ms]) => Number(ms))
    const holders = boards.flatMap(({ lookUps }, index) =>
        lookUps.some(line => line.startsWith("here")) ? [index] : [],
    )
    return {
        "look-up, median / 95th percentile, ms": `${quantile(times, 0.5)} / ${quantile(times, 0.95)}`,
        "look-ups answered / not": `${times.length} / ${results.filter(([result]) => result === "lost").length}`,
        "holders of the shared name": holders.length,
        "median board, out / in, bytes a second": `${quantile(sent, 0.5)} / ${quantile(received, 0.5)}`,
        "the holder, out / in, bytes a second": `${sent[holders[0]]} / ${received[holders[0]]}`,
        [`median board, out in its first ${SETTLE_MS / 1000} s, bytes`]: quantile(
            atStart.map(start => start.sent),
            0.5,
        ),
        "median board, live heap, bytes": quantile(heaps, 0.5),
    }
}

export async function run(): Promise<void> {
    if (!mosquittoPath) return console.log("skipped: Mosquitto is not installed")
    const program = compileWithNetwork({ root: packageRoot, entry: "bench/firmware/fleet.ts" }, "bed")
    const table: Record<string, Record<string, number | string>> = {}
    for (const size of SIZES) {
        const broker = await startMosquitto()
        const boards: Board[] = []
        try {
            for (let seed = 1; seed <= size; seed++) boards.push(await startBoard(program, broker, seed))
            for (const [row, value] of Object.entries(await measure(boards)))
                (table[row] ??= {})[`${size} boards`] = value
        } finally {
            for (const { session } of boards) await session.close()
            await broker.kill()
        }
    }
    console.table(table)
}
