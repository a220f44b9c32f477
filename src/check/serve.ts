// The board's side of `weensy check`. It runs in place of the firmware, so no actor starts and nothing is stored, and it
// does what the host asks with the firmware's own drivers. tools/check/checked-board.ts is the host's side.
import * as ds from "@devicescript/core"
import { transfer } from "../drivers/i2c"
import { onBoot } from "../firmware/firmware"
import { holdFibers } from "../firmware/held-fibers"
import { toError } from "../kernel/errors"
import { sleep } from "../kernel/wait"
import { report } from "../parts/report"
import { answeringAddresses, probesBeside, readLevel, readRaw, readValue } from "./inputs"
import { holdAllSafe, invert, placesRestingOn, pulse } from "./outputs"

/** A part is named by its place among the sensors or the actuators, as its name may not fit in a frame. */
type Request = [id: number, verb: string, subject: number & string, detail: string]

interface Served {
    id: number
    /** Undefined while it is under way. */
    lines?: string[]
}

const SERIAL_RECEIVED = 0x80
const MARK = "?check "
const REQUESTS_REMEMBERED = 32
const REFRESH_MS = 1000

let served: Served[]

export function serveCheck(): void {
    served = []
    // A fiber of the user's might switch something.
    holdFibers()
    onBoot(takeOver)
}

/** It never ends, so the boot goes no further. */
async function takeOver(): Promise<void> {
    holdAllSafe()
    report("boot", "check", "normal")
    new ds.Serial("w0")._onPacket = receive
    while (true) {
        await sleep(REFRESH_MS)
        holdAllSafe()
    }
}

async function receive(packet: ds.Packet): Promise<void> {
    if (packet?.serviceCommand !== SERIAL_RECEIVED || !packet.isReport) return
    const request = JSON.parse(packet.payload.toString()) as Request
    // The host asks again when an answer is late, and a pulse must not be given twice.
    const earlier = served.find(each => each.id === request[0])
    if (earlier) return tell(earlier)
    const fresh: Served = { id: request[0] }
    if (served.push(fresh) > REQUESTS_REMEMBERED) served.shift()
    answer.start(fresh, request)
}

async function answer(fresh: Served, request: Request): Promise<void> {
    try {
        const items = await obey(request[1], request[2], request[3])
        fresh.lines = items.map(item => `item ${item}`)
        fresh.lines.push(`done ${items.length}`)
    } catch (thrown) {
        fresh.lines = [`fault ${toError(thrown).message}`]
    }
    tell(fresh)
}

function tell({ id, lines }: Served): void {
    for (const line of lines ?? []) console.log(`${MARK}${id} ${line}`)
}

async function obey(verb: string, subject: number & string, detail: string): Promise<unknown[]> {
    if (verb === "hello") return placesRestingOn()
    if (verb === "value") return [await readValue(subject)]
    if (verb === "raw") return [await readRaw(subject)]
    if (verb === "level") return [readLevel(subject, detail === "up")]
    if (verb === "scan") return await answeringAddresses()
    if (verb === "greet") return (await transfer(subject, Buffer.from(detail, "hex"))) ? [subject] : []
    if (verb === "probes") return await probesBeside(subject)
    if (verb === "pulse") return [await pulse(subject)]
    if (verb === "invert") await invert(subject)
    return []
}
