// How many full TCP segments the Pico W greenhouse survives when its runtime takes them all in before any code runs.
import type { Trial } from "../sim/trial/trial"
import { deliverAtOnce, publishPacket, ShippedBoard } from "../test/net/support/shipped"

const SEGMENT_BYTES = 1460
/** The Pico W's TCP window. */
const MOST_SEGMENTS = 8
const BURSTS = 50
const BURST_PERIOD_MS = 137

/** Bursts grow by a segment at a time, until one ends the program. */
function survivedSegments(board: ShippedBoard, prepare: (trial: Trial) => void): number {
    const trial = board.start()
    let id: string | undefined
    const write = trial.broker.write.bind(trial.broker)
    trial.broker.write = data => {
        id ??= /weensy\/(\w{16})/.exec(Buffer.from(data).toString())?.[1]
        write(data)
    }
    prepare(trial)
    const commands = ["on", "off"].map(word => publishPacket(`weensy/${id}/override/fan/set`, word))
    const round = Buffer.concat([...commands, publishPacket("homeassistant/status", "online")])
    const segment = Buffer.alloc(SEGMENT_BYTES - (SEGMENT_BYTES % round.length), round)
    for (let count = 1; count <= MOST_SEGMENTS; count++) {
        try {
            for (let burst = 0; burst < BURSTS; burst++) {
                deliverAtOnce(trial, Array(count).fill(segment))
                trial.run(BURST_PERIOD_MS)
            }
        } catch (error) {
            if (!String(error).includes("out of memory")) throw error
            return count - 1
        }
    }
    return MOST_SEGMENTS
}

export async function run(): Promise<void> {
    const board = new ShippedBoard("pico_w")
    const healthy = survivedSegments(board, trial => {
        for (const { name, typical } of trial.wiring.parts) if (typical !== undefined) trial.set(name, typical)
        trial.run(600_000)
    })
    // The measurement of the heap ends with every sensor broken.
    const broken = survivedSegments(board, trial => trial.measureHeap())
    console.log(
        `segments survived at once, of ${MOST_SEGMENTS}: ${healthy} healthy, ${broken} with every sensor broken`,
    )
}
