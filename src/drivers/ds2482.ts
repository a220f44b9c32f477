import { sleep } from "../kernel/wait"
import { fail, SharedChip, takeTurn } from "./chip"
import { receive, send } from "./i2c"
import { OneWire } from "./one-wire"

type Bridge = OneWire & SharedChip

const WRITE_BYTE = 0xa5
const BUSY = 0x01
const PRESENCE = 0x02
const SHORT = 0x04
const BIT_READ = 0x20
/** A byte takes 0.6 ms, which a few reads of the status outlast. A sleep on an ESP32 can take 10 ms. */
const QUICK_POLLS = 4
const MOST_POLLS = 10

/** A 1-Wire line behind a DS2482-100 or a DS2484 on I2C. It needs no resistor and no transistor. */
export function ds2482(options?: { address?: 0x18 | 0x19 | 0x1a | 0x1b }): OneWire {
    return { model: "DS2482", address: options?.address ?? 0x18, exchange }
}

async function exchange(this: Bridge, bytes: Buffer, listenFrom: number): Promise<boolean> {
    await takeTurn(this)
    try {
        // Reset the bridge, turn on its active pull-up, and reset the line: a bridge that lost power gives no sign.
        await send(this, hex`f0`)
        await send(this, hex`d2e1`)
        const status = await perform(this, hex`b4`)
        if (status & SHORT) fail(this, "the data wire is shorted to ground")
        if (!(status & PRESENCE)) return false
        for (let at = 0; at < bytes.length; at++) {
            if (at < listenFrom) await perform(this, Buffer.from([WRITE_BYTE, bytes[at]]))
            else bytes[at] = await touchByte(this, bytes[at])
            this.turn++
            await sleep(0)
        }
        return true
    } finally {
        this.isInUse = false
    }
}

/** Sends a byte, and gives what the line showed meanwhile. */
async function touchByte(bridge: Bridge, byte: number): Promise<number> {
    if (byte === 0xff) {
        await perform(bridge, hex`96`)
        await send(bridge, hex`e1e1`)
        return (await receive(bridge, 1))[0]
    }
    let heard = 0
    for (let bit = 0; bit < 8; bit++) {
        const status = await perform(bridge, (byte >> bit) & 1 ? hex`8780` : hex`8700`)
        if (status & BIT_READ) heard |= 1 << bit
    }
    return heard
}

/** Gives the status once the line is idle again. */
async function perform(bridge: Bridge, command: Buffer): Promise<number> {
    await send(bridge, command)
    for (let polls = 0; polls < MOST_POLLS; polls++) {
        const status = (await receive(bridge, 1))[0]
        if (!(status & BUSY)) return status
        if (polls >= QUICK_POLLS) await sleep(1)
    }
    fail(bridge, "stays busy")
}
