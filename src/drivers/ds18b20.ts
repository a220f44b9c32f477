import { sleep } from "../kernel/wait"
import { SensorDriver } from "../parts/sensor"
import { hasSoundCrc, OneWire } from "./one-wire"
import { declareUse } from "./use"

interface Probe extends SensorDriver {
    wire: OneWire
    /** The command that picks this probe. */
    selection: Buffer
}

const MATCH_ROM = 0x55
const ROM_BYTES = 8
/** At 12 bits, with room for a clock that was read a little early. */
const CONVERSION_MS = 760
/** Until its first conversion a probe holds 85 °C, and this in byte 6. After a true 85 °C that byte is 0x10. */
const POWER_ON_COUNTS = 0x550
const POWER_ON_BYTE_6 = 0x0c

/** A DS18B20 with all three wires, in °C. It needs an `address`, such as "0x1c0000031edd2a28", if it shares its line. */
export function ds18b20(wire: OneWire, options?: { address?: string }): SensorDriver {
    const probe: Probe = { read: readProbe, wire, selection: selectionOf(options?.address) }
    declareUse(probe, { driver: "DS18B20", chip: wire, quantity: "temperature", options })
    return probe
}

export function selectionOf(address: string | undefined): Buffer {
    if (!address) return hex`cc`
    // An address is written as one number, and sent from its lowest byte.
    const written = Buffer.from(address.slice(2), "hex")
    const selection = Buffer.alloc(1 + ROM_BYTES)
    selection[0] = MATCH_ROM
    for (let at = 0; at < written.length && at < ROM_BYTES; at++) selection[ROM_BYTES - at] = written[at]
    return selection
}

async function readProbe(this: Probe): Promise<number> {
    return await measure(this.wire, this.selection)
}

/** Each exchange is whole in itself, so the probes of a line can convert at the same time. */
export async function measure(wire: OneWire, selection: Buffer): Promise<number> {
    await command(wire, selection, hex`44`)
    await sleep(CONVERSION_MS)
    const scratchpad = await command(wire, selection, hex`be ffffffffffffffffff`)
    // Byte 4 is the configuration, whose low bits are ones and whose highest is zero.
    if (scratchpad[4] === 0) fail("all zeros; the data wire is shorted to ground")
    if (scratchpad[4] === 0xff) fail("no probe has this address")
    if (!hasSoundCrc(scratchpad)) fail("bad CRC")
    const counts = scratchpad.getAt(0, "i16")
    if (counts === POWER_ON_COUNTS && scratchpad[6] === POWER_ON_BYTE_6) fail("85 °C from power-on; check its supply")
    return counts / 16
}

/** Gives what follows the first byte of the request on the line. */
async function command(wire: OneWire, selection: Buffer, request: Buffer): Promise<Buffer> {
    const bytes = selection.concat(request)
    if (!(await wire.exchange(bytes, selection.length + 1))) fail("no answer; check its wiring")
    return bytes.slice(selection.length + 1)
}

function fail(problem: string): never {
    throw new Error(`DS18B20: ${problem}`)
}
