// What `weensy build` prints.
import type { BoardBuild, Size } from "../../sim/trial/build"
import { type Connection, nameOf, type Wiring } from "./wiring"

const NAME_WIDTH = 20
const SIZE_WIDTH = 24

function row(name: string, cells: string[]): string {
    return `${name.padEnd(NAME_WIDTH)} ${cells.map(cell => cell.padEnd(SIZE_WIDTH)).join(" ")}`.trimEnd()
}

function describeSize({ bytes, budgetBytes }: Size): string {
    if (bytes === Infinity) return "out of memory"
    return `${bytes} / ${budgetBytes} (${Math.round((100 * bytes) / budgetBytes)}%)`
}

export const SIZES_HEADING = row("board", ["flash / budget, bytes", "code / limit", "heap / budget"])

export function sizesRow({ board, sizes, overruns }: BoardBuild): string {
    const verdict = overruns.length > 0 ? "over budget" : "ok"
    return row(board.name, [...[sizes.flash, sizes.code, sizes.heap].map(describeSize), verdict])
}

/** Where a connection goes: a pin, or an address on the bus. */
export function placeOf({ pin, address }: Connection): string {
    return pin?.label ?? (address === undefined ? "Jacdac" : `I2C 0x${address.toString(16)}`)
}

export function wiringRows({ connections, i2c, parts }: Wiring): string[] {
    const shown = connections.filter(({ part, quantity }) => part || !quantity)
    const isKnown = (name: string): boolean =>
        connections.some(each => each.part === name || each.otherParts.includes(name))
    return [
        ...(i2c ? [row("  I2C", [`SDA ${i2c.sda?.label}, SCL ${i2c.scl?.label}`])] : []),
        ...shown.map(each =>
            row(`  ${[nameOf(each), ...each.otherParts].join(", ")}`, [
                placeOf(each),
                `${each.driver}${each.activeLow ? ", active low" : ""}`,
            ]),
        ),
        ...parts.filter(({ name }) => !isKnown(name)).map(({ name }) => row(`  ${name}`, ["", "your own driver"])),
    ]
}
