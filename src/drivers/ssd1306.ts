// Lines of text on an SSD1306. A glyph of the stock font is a run of columns, as the chip's memory is, so a line goes
// straight to the bus and no frame buffer takes 1 KB of heap.
// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- the compiler finds the file, so no error is expected
// @ts-ignore: a tsconfig maps only the package's index, which would cost an SPI bus's code and heap.
import { font8 } from "@devicescript/graphics/src/text"
import { Chip } from "./chip"
import { send, transfer } from "./i2c"

export const LINE_LENGTH = 21
const WIDTH = 128
const GLYPH_WIDTH = 6
/** A glyph's columns come after its 16-bit character code. */
const GLYPH_BYTES = 8
/** A transfer stops the whole VM: this many bytes for 6 ms, at 100 kHz. */
const TRANSFER_BYTES = 64
const DATA_FOLLOWS = 0x40

/** Sets up a frame; false if no screen answers. All of it is sent each time, as a screen that lost power gives no sign. */
export async function beginFrame(chip: Chip, lines: number): Promise<boolean> {
    // Rows, COM pins, pages; columns, horizontal addressing, offset, start line, both axes reversed, contrast,
    // normal picture, charge pump, on.
    const commands = Buffer.from(hex`00 a83f da12 220007 21007f 2000 d300 40 a1 c8 813f a4 a6 8d14 af`)
    commands[2] = lines * 8 - 1
    commands[4] = lines > 4 ? 0x12 : 0x02
    commands[7] = lines - 1
    return await transfer(chip.address, commands)
}

function drawLine(text: string, isInverted: boolean): Buffer {
    const font: Buffer = font8().data
    const columns = Buffer.alloc(WIDTH)
    for (let index = 0; index < LINE_LENGTH && index < text.length; index++) {
        columns.blitAt(1 + index * GLYPH_WIDTH, font, glyphOffset(font, text.charCodeAt(index)) + 2, GLYPH_WIDTH)
    }
    if (isInverted) for (let index = 0; index < WIDTH; index++) columns[index] ^= 0xff
    return columns
}

/** Fills the next line, cutting off what does not fit. */
export async function sendLine(chip: Chip, text: string, isInverted: boolean): Promise<void> {
    const columns = drawLine(text, isInverted)
    const packet = Buffer.alloc(1 + TRANSFER_BYTES)
    packet[0] = DATA_FOLLOWS
    for (let start = 0; start < WIDTH; start += TRANSFER_BYTES) {
        packet.blitAt(1, columns, start, TRANSFER_BYTES)
        // A transfer holds up the whole runtime, so control gets a turn after each.
        await send(chip, packet, 0)
    }
}

/** The glyphs are sorted by code. A character that has none shows as a question mark. */
function glyphOffset(font: Buffer, code: number): number {
    let low = 0
    let high = font.length / GLYPH_BYTES
    // Printable ASCII comes first and has no gaps, so for it the first guess is right.
    for (let middle = code >= 32 && code < 127 ? code - 32 : high >> 1; low < high; middle = (low + high) >> 1) {
        const found = font.getAt(middle * GLYPH_BYTES, "u16")
        if (found === code) return middle * GLYPH_BYTES
        if (found < code) low = middle + 1
        else high = middle
    }
    return glyphOffset(font, 63)
}
