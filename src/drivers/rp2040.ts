// Keeps the stock RP2040 runtime from sleeping for ever. The wiring file of every RP2040 board imports this.
//
// The runtime sleeps until its one hardware alarm rings, and sets the next alarm from the time to the next fiber's
// wake. When that time is 0, the alarm lies in the past, and nothing wakes the processor again unless a host talks to
// it over USB. Sending any Jacdac frame sets the alarm anew.
import * as ds from "@devicescript/core"
import { sleep } from "../kernel"
import { onTimedWake } from "../kernel/scheduler"
import { configureSpi, NO_PIN, transactSpi } from "./hardware"
import { holdSpi, IDLE_HZ, isSpiShared, runSpiJobs } from "./spi"

type Runtime = typeof ds & {
    _serverSend(serviceIndex: number, packet: ds.Packet): Promise<void>
}

/** The highest index, at which there is no service. */
const NO_SERVICE = 0x30
/** SPI must be given one pin. As an input it drives nothing, and a driver that sets its mode takes it back. */
const BORROWED_PIN = 28
/** Half a second at the idle rate. */
const BEAT_BYTES = 125
/** A tenth of a second, which is as long as a part on SPI has to wait for the bus. */
const SHARED_BEAT_BYTES = 25
const RETRY_MS = 100

let isSending: boolean

/** Mends most losses within a millisecond, as the fiber that caused one is woken once more. */
async function sendFrame(): Promise<void> {
    // Frames are held to one in 20 ms, so under a flood these fibers would pile up.
    if (isSending) return
    isSending = true
    await (ds as Runtime)._serverSend(NO_SERVICE, ds.Control.spec.lookup("uptime").encode(0))
    isSending = false
}

/**
 * The alarm can also be lost after that frame, or after a wake that is not the kernel's. The end of an SPI transfer is
 * the one other interrupt that a program can ask for; once woken, the runtime sends its own announcement.
 */
async function beat(): Promise<void> {
    const silence = Buffer.alloc(isSpiShared() ? SHARED_BEAT_BYTES : BEAT_BYTES)
    while (true) {
        try {
            if (isSpiShared()) await runSpiJobs()
            await transactSpi(silence, null)
        } catch {
            await sleep(RETRY_MS)
        }
    }
}

function keepAwake(): void {
    if (ds.isSimulator()) return
    try {
        configureSpi(BORROWED_PIN, NO_PIN, NO_PIN, 0, IDLE_HZ)
    } catch {
        // The last transfer of the program before this one is still under way, so SPI is set up already.
    }
    holdSpi()
    beat.start()
    onTimedWake(sendFrame)
}

keepAwake()
