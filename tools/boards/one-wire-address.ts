// A DS18B20's address, written as ESPHome writes it: one number, whose lowest byte is the first on the line.
const FAMILY = 0x28

/** x⁸ + x⁵ + x⁴ + 1, lowest bit first. */
export function dallasCrc(bytes: number[]): number {
    const bits = bytes.flatMap(byte => [0, 1, 2, 3, 4, 5, 6, 7].map(shift => (byte >> shift) & 1))
    return bits.reduce((crc, bit) => (crc >> 1) ^ ((crc & 1) === bit ? 0 : 0x8c), 0)
}

/** In the order of the line. */
export function romOf(address: string): number[] {
    return [...Buffer.from(address.replace(/0x|[^\da-f]/gi, ""), "hex")].reverse()
}

export function addressOf(rom: number[]): string {
    return `0x${Buffer.from(rom.toReversed()).toString("hex")}`
}

/** A sound address with this serial number. */
export function romWithSerial(serial: number): number[] {
    const bytes = Buffer.alloc(7, FAMILY)
    bytes.writeUIntLE(serial, 1, 6)
    return [...bytes, dallasCrc([...bytes])]
}

/** Undefined for a sound address. */
export function addressProblem(address: string): string | undefined {
    const rom = romOf(address)
    const sound = [rom, rom.toReversed()].find(each => each.length === 8 && each[0] === FAMILY && dallasCrc(each) === 0)
    if (!sound) return `"${address}" is no DS18B20's address; copy it from what listAddresses logs`
    return addressOf(sound) === address.toLowerCase() ? undefined : `write the address as "${addressOf(sound)}"`
}
