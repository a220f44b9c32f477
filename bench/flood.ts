// How many full TCP segments the Pico W greenhouse survives when its runtime takes them all in before any code runs.
import { boardDefinition } from "../tools/boards/definition"
import { Trial } from "../sim/trial/trial"
import { packageRoot } from "../tools/compile/compile"

const SEGMENT_BYTES = 1460
/** The Pico W's TCP window. */
const MOST_SEGMENTS = 8
const BURSTS = 50
const BURST_PERIOD_MS = 137
const DATA_EVENT = 4

function publishPacket(topic: string, payload: string): Buffer {
    const body = Buffer.from(topic + payload)
    return Buffer.concat([Uint8Array.of(0x30, 2 + body.length, 0, topic.length), body])
}

/** `socketEvent` gives the runtime one event for each pass, so this goes below it. */
function deliverAtOnce({ vm }: Trial, segment: Buffer, count: number): void {
    const module = vm["module"]
    const start = module._malloc(segment.length)
    module.HEAPU8.set(segment, start)
    for (let index = 0; index < count; index++) module._jd_em_tcpsock_on_event(DATA_EVENT, start, segment.length)
    module._free(start)
    vm.pass()
}

/** Bursts grow by a segment at a time, until one ends the program. */
function survivedSegments(prepare: (trial: Trial) => void): number {
    const trial = new Trial(packageRoot, "boards/pico_w.ts", boardDefinition("pico_w"))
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
                deliverAtOnce(trial, segment, count)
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
    const healthy = survivedSegments(trial => {
        for (const { name, typical } of trial.wiring.parts) if (typical !== undefined) trial.set(name, typical)
        trial.run(600_000)
    })
    // The measurement of the heap ends with every sensor broken.
    const broken = survivedSegments(trial => trial.measureHeap())
    console.log(
        `segments survived at once, of ${MOST_SEGMENTS}: ${healthy} healthy, ${broken} with every sensor broken`,
    )
}
