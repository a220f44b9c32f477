// What `weensy build` prints.
import { extraParts, spiPins } from "./drivers"
import { type Connection, nameOf, partsOn, type Wiring } from "./wiring"

interface Size {
    bytes: number
    budgetBytes: number
}

interface Measured {
    board: { name: string }
    sizes: Record<"flash" | "code" | "heap", Size>
    overruns: string[]
}

const NAME_WIDTH = 20
const SIZE_WIDTH = 24

function row(name: string, cells: string[]): string {
    return `${name.padEnd(NAME_WIDTH)} ${cells.map(cell => cell.padEnd(SIZE_WIDTH)).join(" ")}`.trimEnd()
}

function describeSize({ bytes, budgetBytes }: Size): string {
    if (Number.isNaN(bytes)) return "not measured"
    if (bytes === Infinity) return "out of memory"
    return `${bytes} / ${budgetBytes} (${Math.round((100 * bytes) / budgetBytes)}%)`
}

export const SIZES_HEADING = row("board", ["flash / budget, bytes", "code / limit", "heap / budget"])

export function sizesRow({ board, sizes, overruns }: Measured): string {
    const verdict = overruns.length > 0 ? "over budget" : "ok"
    return row(board.name, [...[sizes.flash, sizes.code, sizes.heap].map(describeSize), verdict])
}

/** Where a connection goes: its pins, or an address on the bus. */
export function placeOf(connection: Connection): string {
    const { pin, address, port, channel, quantity } = connection
    if (port)
        return spiPins(connection)
            .map(each => `${each.name} ${each.pin?.label}`)
            .join(", ")
    if (address === undefined) return pin?.label ?? "Jacdac"
    return `I2C 0x${address.toString(16)}${channel === undefined ? "" : `, ${quantity ? "A" : "P"}${channel}`}`
}

function describeDriver({ driver, model, activeLow, options }: Connection): string {
    const through = driver === "DS18B20" && model !== driver && `through a ${model}`
    const address = driver === "DS18B20" && options.address
    return [driver, address, through, activeLow && "active low"].filter(Boolean).join(", ")
}

export function wiringRows({ board, connections, i2c, parts }: Wiring): string[] {
    const shown = connections.filter(({ part, quantity }) => part || !quantity)
    const known = connections.flatMap(partsOn)
    const isLastOfChip = ({ chipId }: Connection, index: number): boolean =>
        chipId === undefined || shown.findLastIndex(each => each.chipId === chipId) === index
    return [
        ...(i2c ? [row("  I2C", [`SDA ${i2c.sda?.label}, SCL ${i2c.scl?.label}`])] : []),
        ...shown.flatMap((each, index) => [
            row(`  ${[nameOf(each), ...each.otherParts].join(", ")}`, [placeOf(each), describeDriver(each)]),
            ...(isLastOfChip(each, index) ? extraParts(each, board).map(line => row("", [`+ ${line}`])) : []),
        ]),
        ...parts
            .filter(({ name }) => !known.includes(name))
            .map(({ name }) => row(`  ${name}`, ["", "your own driver"])),
    ]
}
