// The one owner of the SPI controller. The runtime has no 1-Wire and no timer for pulses, so SPI also sends and samples
// those waveforms, and moves from one part's pins to the next.
import * as ds from "@devicescript/core"
import { Reply, Wait } from "../kernel/wait"
import { configureSpi, drivePin, NO_PIN, Pin, readPin, transactSpi } from "./hardware"

export interface SpiPort {
    miso: Pin
    mosi?: Pin
    sck?: Pin
    cs?: Pin
    /** An RP2040 may double a rate under 244 kHz, unless it is 125 MHz / 512 over a whole number. */
    hz: number
    /** Default 1, in which an RP2040 leaves no gap between bytes. */
    mode?: number
}

interface Job {
    port: SpiPort
    bytes: Buffer
    reply: Reply<unknown>
}

/** About the lowest rate that an RP2040 has. */
export const IDLE_HZ = 2000
/** A part's own deadline comes long before this. */
const GIVE_UP_MS = 10_000

let jobs: Job[]
/** Whether a fiber will run the jobs. */
let isHeld: boolean

export function spiPort(port: SpiPort): SpiPort {
    if (!jobs) jobs = []
    park(port)
    return port
}

/** Sends the bytes, and replaces each with the one that came in meanwhile. */
export async function exchangeSpi(port: SpiPort, bytes: Buffer): Promise<Buffer> {
    const reply = new Wait<unknown>()
    jobs.push({ port, bytes, reply })
    // Never in the caller's fiber: if that were killed, the controller would go on writing to a freed buffer.
    if (!isHeld) holdForJobs.start()
    isHeld = true
    if ((await reply.until(GIVE_UP_MS)) !== true) throw new Error("the SPI controller does not work")
    return bytes
}

/** For the RP2040's heartbeat, which keeps the bus for good, and calls `runSpiJobs` between its beats. */
export function holdSpi(): void {
    isHeld = true
}

export function isSpiShared(): boolean {
    return jobs !== undefined
}

/** Leaves the controller at `IDLE_HZ`, with no pins. */
export async function runSpiJobs(): Promise<void> {
    while (jobs.length > 0) {
        const job = jobs.shift()
        let isDone = true
        try {
            await run(job.port, job.bytes)
        } catch {
            isDone = false
        }
        park(job.port)
        job.reply.send(isDone)
    }
}

async function holdForJobs(): Promise<void> {
    await runSpiJobs()
    isHeld = false
}

async function run(port: SpiPort, bytes: Buffer): Promise<void> {
    const { miso, cs } = port
    try {
        configureSpi(miso.gpio, port.mosi?.gpio ?? NO_PIN, port.sck?.gpio ?? NO_PIN, port.mode ?? 1, port.hz)
        if (cs) drivePin(cs, false)
        await transactSpi(bytes, bytes)
        if (cs) drivePin(cs, true)
    } finally {
        // The runtime skips a configuration that equals the last, which would leave the pins parked. And an ESP32 pulls
        // up the pins that it lets go, so that must come before they are parked.
        configureSpi(miso.gpio, NO_PIN, NO_PIN, 0, IDLE_HZ)
    }
}

/** Takes the pins from the controller, which would else send to them, and hear them, during another part's transfer. */
function park(port: SpiPort): void {
    if (port.cs) drivePin(port.cs, true)
    if (port.mosi) drivePin(port.mosi, false)
    if (port.sck) drivePin(port.sck, false)
    if (port.miso) readPin(port.miso, ds.GPIOMode.InputPullUp)
}
