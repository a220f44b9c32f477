// From a draft to the program that runs: the manifest's answers, the passes, and then the VM's own verifier.
import { during } from "../../support/activity"
import { UnknownShape } from "./bytecode/code"
import { DESCRIPTOR_BYTES, readImage, writeImage } from "./bytecode/image"
import { byteOf } from "./bytecode/opcodes"
import { StockSources } from "./bytecode/stock-sources"
import { CompileError, type Draft } from "./draft"
import { instantiateVm, type VmModule } from "./internals"
import { type Manifest, withoutMark } from "./manifest"
import { optimize } from "./optimize"
import type { Answers } from "./optimize/manifest"
import type { Program } from "./program"

/** All, none, or those that leave every function and call as it was written. */
export type Passes = boolean | "least"

/** What of a draft is left out. */
export interface Cut {
    manifest?: Manifest
    /** Leaves out the checks of declarations, which the manifest's run has passed. */
    ships?: boolean
    /** Files of the library, by their path from `src/`, whose functions are to do nothing. */
    without?: string[]
}

/** The verifier's check of the limit on code, which `compile` explains better. */
const PAST_THE_LIMIT = -1051
const RETURNS_NOTHING = [byteOf("undefined"), byteOf("return")]

let verifier: (VmModule & { devsVerify(bytecode: Uint8Array): number }) | undefined

function verify(bytecode: Uint8Array): void {
    verifier ??= instantiateVm({ em_print_dmesg: () => {} }, {}) as NonNullable<typeof verifier>
    const status = verifier.devsVerify(bytecode)
    if (status === 0 || status === PAST_THE_LIMIT) return
    throw new Error(
        `the VM refuses the optimised program (status ${status}), which is a fault in weensy; try --no-optimize`,
    )
}

/** The first two functions hold the top level and the prototypes of all files. */
function functionsIn({ debug }: Draft, files: string[]): number[] {
    const sources = new StockSources(debug)
    return [...debug.functions.keys()].slice(2).filter(index => {
        const { path, isLibrary } = sources.fileOf(index)
        return isLibrary && files.some(file => path.endsWith(`src/${file}`))
    })
}

function answersFor(draft: Draft, { manifest, ships, without = [] }: Cut): Answers {
    const results: Answers["results"] = new Map(functionsIn(draft, without).map(index => [index, undefined]))
    for (const { key, kind, index } of draft.questions) {
        if (kind === "check" ? ships : manifest?.answers[key] !== undefined) results.set(index, manifest?.answers[key])
    }
    return { results, absentOptions: manifest?.absentOptions ?? [], listReader: draft.listReader }
}

/** Every function keeps its place and its size, so the stock compiler's source map still holds. */
function asDrafted(draft: Draft, without: string[]): Program {
    const { binary, debug, sources, warnings } = draft
    const image = readImage(binary)
    for (const index of functionsIn(draft, without)) image.functions[index].code.fill(0).set(RETURNS_NOTHING)
    const bytecode = writeImage({ ...image, ascii: image.ascii.map(withoutMark) })
    const functions = debug.functions.map(({ name, startpc, size }) => ({
        name,
        startpc,
        size: size - DESCRIPTOR_BYTES,
    }))
    return {
        bytecode,
        debug: { sizes: debug.sizes, functions, srcmap: debug.srcmap, sources: debug.sources },
        sources,
        warnings,
    }
}

/** With no passes, the program works out each answer for itself. */
export function finish(draft: Draft, passes: Passes, cut: Cut = {}): Program {
    if (!passes) return asDrafted(draft, cut.without ?? [])
    const { binary, debug, sources, warnings } = draft
    const effort = { keepsCalls: passes === "least", answers: answersFor(draft, cut) }
    try {
        const { bytecode, map } = during("making the program small", () => optimize(binary, debug, effort))
        verify(bytecode)
        return { bytecode, debug: { sizes: debug.sizes, sources: debug.sources, ...map }, sources, warnings }
    } catch (error) {
        throw error instanceof UnknownShape ? new CompileError(error.explain(debug)) : error
    }
}
