import { announcedClasses, decodeFrame, encodeFrame, FLAGS } from "../../../tools/serial/frame"
import type { BareBoard } from "../../support/fleet"

const SETTINGS_CLASS = 0x1107dc4a
const SET = 0x81

/** Stores settings over Jacdac, as flashing does, and boots the board again. */
export function provision(board: BareBoard, settings: Record<string, unknown>) {
    board.onFrame = frame => {
        const { device, packets } = decodeFrame(frame)
        const service = packets[0].service === 0 ? announcedClasses(packets[0].data).indexOf(SETTINGS_CLASS) : -1
        if (service < 0) return
        for (const [key, value] of Object.entries(settings)) {
            const data = Buffer.from(`${key}\0${JSON.stringify(value)}`)
            board.target.sendFrame(encodeFrame(device, FLAGS.command, service, SET, data))
        }
        board.onFrame = undefined
    }
    board.advance(3000)
    board.target.setPower(false)
    board.target.setPower(true)
}
