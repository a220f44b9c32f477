// A trial carries stand-ins and checks that a board does not, so a program that fits may have a trial that does not.
// No run calls every function, though: some are then left out, and one that turns out to be needed is put back for
// another run.
import { InputError } from "../../support/input-error"
import { CODE_LIMIT_BYTES } from "../../tools/compile/language/size"
import { codeBytes, type Program } from "../../tools/compile/program"

/** The image's header lists each section's start and length; so does each function's descriptor, at its start. */
const SECTIONS = { tableAt: 32, count: 10, entryBytes: 8, descriptors: 0, code: 1 }
const DESCRIPTOR_BYTES = 16
/** The runtime keeps the codes from 60000 for itself. */
const FIRST_PANIC_CODE = 50_000

/** Thrown by a run that has come to a function that was left out. */
export class LeftOut extends Error {
    constructor(readonly index: number) {
        super(`function ${index} was left out`)
    }
}

/** Even the functions that the run needs do not fit. */
export class NoRoom extends InputError {}

/** The function that a panic's code stands for, if it is one of those that were left out. */
export function leftOutBy(panicCode: number | undefined, leftOut: ReadonlySet<number>): LeftOut | undefined {
    const index = (panicCode ?? 0) - FIRST_PANIC_CODE
    return leftOut.has(index) ? new LeftOut(index) : undefined
}

/** `ds._panic(code); return undefined`, padded to a whole word. */
function stub(index: number): Buffer {
    const code = FIRST_PANIC_CODE + index
    const [dsField, panic, literal, twoBytes, callWithOne, loadUndefined, leave] = [30, 48, 40, 0xf9, 3, 46, 12]
    return Buffer.from([
        dsField,
        panic,
        literal,
        twoBytes,
        code >> 8,
        code & 0xff,
        callWithOne,
        loadUndefined,
        leave,
        0,
        0,
        0,
    ])
}

function sectionAt(section: number): number {
    return SECTIONS.tableAt + section * SECTIONS.entryBytes
}

function descriptorsAt(image: Buffer): number[] {
    const start = image.readUInt32LE(sectionAt(SECTIONS.descriptors))
    const count = image.readUInt32LE(sectionAt(SECTIONS.descriptors) + 4) / DESCRIPTOR_BYTES
    return Array.from({ length: count }, (_, index) => start + index * DESCRIPTOR_BYTES)
}

function bodiesOf(image: Buffer): Buffer[] {
    return descriptorsAt(image).map(at =>
        image.subarray(image.readUInt32LE(at)).subarray(0, image.readUInt32LE(at + 4)),
    )
}

/** Jumps are relative, so a function may move. */
export function abridged(program: Program, leftOut: ReadonlySet<number>): Uint8Array {
    if (leftOut.size === 0) return program.bytecode
    const image = Buffer.from(program.bytecode)
    const bodies = bodiesOf(image).map((body, index) => (leftOut.has(index) ? stub(index) : body))
    const codeStart = image.readUInt32LE(sectionAt(SECTIONS.code))
    let end = codeStart
    descriptorsAt(image).forEach((at, index) => {
        image.writeUInt32LE(end, at)
        image.writeUInt32LE(bodies[index].length, at + 4)
        end += bodies[index].length
    })
    const savedBytes = codeBytes(program) - end
    image.writeUInt32LE(end - codeStart, sectionAt(SECTIONS.code) + 4)
    for (let section = SECTIONS.code + 1; section < SECTIONS.count; section++)
        image.writeUInt32LE(image.readUInt32LE(sectionAt(section)) - savedBytes, sectionAt(section))
    // Padded, so that the image's length keeps its alignment.
    const padding = Buffer.alloc(savedBytes % 32)
    return Buffer.concat([image.subarray(0, codeStart), ...bodies, image.subarray(codeBytes(program)), padding])
}

/** The fewest functions whose absence makes the program fit, of those not known to be needed. */
function chooseLeftOut(program: Program, needed: Set<number>): Set<number> {
    const savings = bodiesOf(Buffer.from(program.bytecode))
        .map((body, index) => ({ index, bytes: body.length - stub(index).length }))
        .filter(({ index, bytes }) => bytes > 0 && !needed.has(index))
        .sort((first, second) => second.bytes - first.bytes)
    const leftOut = new Set<number>()
    let end = codeBytes(program)
    for (const { index, bytes } of savings) {
        if (end < CODE_LIMIT_BYTES) break
        leftOut.add(index)
        end -= bytes
    }
    if (end >= CODE_LIMIT_BYTES) throw new NoRoom("too much of the code runs at once to be tried")
    return leftOut
}

/** Repeats a run until it has come to no function that was left out. A program that fits is run once, whole. */
export function runAbridged<Result>(
    program: Program,
    run: (leftOut: ReadonlySet<number>) => Result,
    needed = new Set<number>(),
): Result {
    for (;;) {
        try {
            return run(chooseLeftOut(program, needed))
        } catch (error) {
            if (!(error instanceof LeftOut)) throw error
            needed.add(error.index)
        }
    }
}

/** One needed function keeps all that share its descriptor. Apart they take more runs, so that is the second try. */
export function withRoom<Result>(attempt: (keepsFunctionsApart: boolean) => Result): Result {
    try {
        return attempt(false)
    } catch (error) {
        if (!(error instanceof NoRoom)) throw error
        return attempt(true)
    }
}
