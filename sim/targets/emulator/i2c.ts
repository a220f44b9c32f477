// Joins the emulated controller, which works byte by byte, to simulated chips, which take whole transfers.
import { I2CMode, type RPI2C } from "rp2040js"
import type { I2cChip } from "../../chips"

/** A chip cannot know how much will be read, so it is asked for more than any answer has. */
const LONGEST_ANSWER_BYTES = 32
const TX_EMPTY = 1 << 4

/** What rp2040js keeps to itself. */
interface Internals {
    /** Whether the byte under way is the last. */
    stop: boolean
    setInterrupts(mask: number): void
}

/** `chipAt` is asked at the start of each transfer. `onByte` lets the time of one byte pass. */
export function attachI2c(bus: RPI2C, chipAt: (address: number) => I2cChip | undefined, onByte: () => void): void {
    const internals = bus as unknown as Internals
    let chip: I2cChip | undefined
    let written: number[] = []
    let answer: number[] = []
    const flush = (): boolean => written.length === 0 || chip!.write(Uint8Array.from(written.splice(0)))

    bus.onConnect = (address, mode) => {
        onByte()
        flush()
        chip = chipAt(address)
        written = []
        const result = mode === I2CMode.Read ? chip?.read(LONGEST_ANSWER_BYTES) : undefined
        answer = [...(result ?? [])]
        const isAcknowledged = mode === I2CMode.Read ? result !== undefined : !!chip?.write(new Uint8Array())
        bus.completeConnect(isAcknowledged)
        // An abort empties the queue, and the SDK waits for that flag, which rp2040js does not raise.
        if (!isAcknowledged) internals.setInterrupts(TX_EMPTY)
    }
    bus.onWriteByte = byte => {
        onByte()
        written.push(byte)
        bus.completeWrite(!internals.stop || flush())
    }
    bus.onReadByte = () => {
        onByte()
        bus.completeRead(answer.shift() ?? 0xff)
    }
}
