// Joins the check to a board, real or simulated. Requests travel as a test's commands do, from a device on its bus.
import type { Wiring } from "../../tools/boards/wiring"
import { CheckedBoard } from "../../tools/check/checked-board"
import { ANNOUNCE_PERIOD_MS, PartsDevice } from "../session/parts-device"

/** The runtime's queue for frames is short. */
const PACE_MS = 15

export class CheckLink {
    readonly board: CheckedBoard

    private readonly device: PartsDevice
    private readonly waiting: string[] = []
    private readonly timers: NodeJS.Timeout[]

    constructor(wiring: Wiring, sendFrame: (frame: Uint8Array) => void) {
        this.board = new CheckedBoard(wiring, text => this.waiting.push(text))
        this.device = new PartsDevice({
            sendFrame,
            readSensor: () => undefined,
            driveOutput() {},
            outputLevel: () => 0,
        })
        this.device.serve([])
        this.timers = [
            setInterval(() => this.device.announce(), ANNOUNCE_PERIOD_MS / 3),
            setInterval(() => this.waiting.length > 0 && this.device.sendText(this.waiting.shift()!), PACE_MS),
        ]
    }

    takeFrame(frame: Uint8Array): void {
        this.device.receive(frame)
    }

    close(): void {
        this.timers.forEach(clearInterval)
        this.board.fail("the check has ended")
    }
}
