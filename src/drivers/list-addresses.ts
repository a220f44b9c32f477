// The search of a 1-Wire line. For each of an address's 64 bits, the probes that are still in the search send that bit
// and then its opposite; the board then writes a bit, and those that differ drop out.
import { toError } from "../kernel/errors"
import { sleep } from "../kernel/wait"
import { measure, selectionOf } from "./ds18b20"
import { hasSoundCrc, OneWire } from "./one-wire"
import { declareUse } from "./use"

const SEARCH_ROM = 0xf0
const ADDRESS_BITS = 64
const NO_FORK = -1
/** A noisy line could else yield addresses for ever. */
const MOST_PROBES = 32
const REPEAT_MS = 10_000

/** Logs each probe's address and temperature, again and again, for `weensy monitor`. */
export function listAddresses(wire: OneWire): void {
    declareUse(wire, { driver: "listAddresses", chip: wire })
    keepListing.start(wire)
}

async function keepListing(wire: OneWire): Promise<void> {
    while (true) {
        try {
            for (const address of await search(wire))
                console.log(`DS18B20 ${address}: ${await describe(wire, address)}`)
        } catch (thrown) {
            console.log(toError(thrown).message)
        }
        await sleep(REPEAT_MS)
    }
}

async function describe(wire: OneWire, address: string): Promise<string> {
    try {
        return `${Math.round(10 * (await measure(wire, selectionOf(address)))) / 10} °C`
    } catch (thrown) {
        return toError(thrown).message
    }
}

/** Every probe's address. Throws if the line is empty, shorted or noisy. */
export async function search(wire: OneWire): Promise<string[]> {
    const addresses: string[] = []
    const path = Buffer.alloc(ADDRESS_BITS / 8)
    while (addresses.length < MOST_PROBES) {
        const fork = await followPath(wire, path)
        if (path[0] === 0 || !hasSoundCrc(path)) throw new Error("DS18B20: the line is shorted or noisy")
        let digits = ""
        for (let at = 0; at < path.length; at++) digits = path.slice(at, at + 1).toString("hex") + digits
        addresses.push(`0x${digits}`)
        if (fork === NO_FORK) break
        for (let bit = fork; bit < ADDRESS_BITS; bit++) clearBit(path, bit)
        flipBit(path, fork)
    }
    return addresses
}

/**
 * Makes `path` a probe's address, and gives the last bit at which it took 0 where another probe has 1. An exchange cannot
 * stop to choose, so each writes the whole path as a guess, and mends its first wrong bit.
 */
async function followPath(wire: OneWire, path: Buffer): Promise<number> {
    let fork = NO_FORK
    let slots = await tryPath(wire, path)
    for (let bit = 0; bit < ADDRESS_BITS; bit++) {
        const hasZero = !bitAt(slots, tripletAt(bit))
        const hasOne = !bitAt(slots, tripletAt(bit) + 1)
        const isOne = bitAt(path, bit) === 1
        if (hasZero && hasOne && !isOne) fork = bit
        if (isOne ? hasOne : hasZero) continue
        flipBit(path, bit)
        slots = await tryPath(wire, path)
    }
    return fork
}

async function tryPath(wire: OneWire, path: Buffer): Promise<Buffer> {
    const slots = Buffer.alloc(tripletAt(ADDRESS_BITS) / 8)
    slots.fillAt(0, slots.length, 0xff)
    slots[0] = SEARCH_ROM
    for (let bit = 0; bit < ADDRESS_BITS; bit++) if (!bitAt(path, bit)) clearBit(slots, tripletAt(bit) + 2)
    if (!(await wire.exchange(slots, 1))) throw new Error("DS18B20: no probe answers; check the wiring")
    return slots
}

function tripletAt(bit: number): number {
    return 8 + 3 * bit
}

/** In the order of the line: the lowest bit of each byte first. */
function bitAt(bytes: Buffer, index: number): number {
    return (bytes[index >> 3] >> (index & 7)) & 1
}

function clearBit(bytes: Buffer, index: number): void {
    bytes[index >> 3] &= ~(1 << (index & 7))
}

function flipBit(bytes: Buffer, index: number): void {
    bytes[index >> 3] ^= 1 << (index & 7)
}
