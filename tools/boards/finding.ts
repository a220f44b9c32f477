import type { BoardDefinition, BoardPin } from "./definition"
import { type Connection, nameOf } from "./wiring"

/** Something that is wrong with a wiring. */
export interface Finding {
    text: string
    /** Words to look for in the wiring file, to point at a line. */
    clue?: string
}

export function list(words: string[]): string {
    return new Intl.ListFormat("en-GB").format(words)
}

export function about(connection: Connection, problem: string): Finding {
    return { text: `${nameOf(connection)}: ${problem}`, clue: connection.part ? `${connection.part}.wire` : undefined }
}

/** Those that a wiring file can name; a pin that the board keeps to itself has only its GPIO number. */
export function labelsOf(pins: BoardPin[]): string {
    return pins
        .filter(pin => !pin.takenBy && pin.label !== `GPIO${pin.gpio}`)
        .toSorted((first, second) => first.gpio - second.gpio)
        .map(pin => pin.label)
        .join(", ")
}

export function labelsWith(board: BoardDefinition, pinFunction: string): string {
    return labelsOf(board.pins.filter(pin => pin.functions.includes(pinFunction)))
}

export function noSuchPin(connection: Connection, { name, pins }: BoardDefinition): Finding {
    return about(
        connection,
        `${name} has no such pin; import pins from "@dsboard/${name}", which has ${labelsOf(pins)}`,
    )
}
