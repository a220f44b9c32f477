// From the stock compiler's image to the one that runs: the passes, and then the VM's own verifier.
import { UnknownShape } from "./bytecode/code"
import { DESCRIPTOR_BYTES } from "./bytecode/image"
import type { StockDebug } from "./bytecode/stock-sources"
import { instantiateVm, type VmModule } from "./internals"
import { optimize } from "./optimize"
import type { Program, ProgramDebug } from "./program"

/** All, none, or those that leave every function and call as it was written. */
export type Passes = boolean | "least"

type Finished = Pick<Program, "bytecode" | "debug" | "warnings">

/** The verifier's check of the limit on code, which `compile` explains better. */
const PAST_THE_LIMIT = -1051

let verifier: (VmModule & { devsVerify(bytecode: Uint8Array): number }) | undefined

function verify(bytecode: Uint8Array): void {
    verifier ??= instantiateVm({ em_print_dmesg: () => {} }, {}) as NonNullable<typeof verifier>
    const status = verifier.devsVerify(bytecode)
    if (status === 0 || status === PAST_THE_LIMIT) return
    throw new Error(
        `the VM refuses the optimised program (status ${status}), which is a fault in weensy; try --no-optimize`,
    )
}

function asItWas(bytecode: Uint8Array, { sizes, functions, srcmap, sources }: ProgramDebug): Finished {
    const spans = functions.map(({ name, startpc, size }) => ({ name, startpc, size: size - DESCRIPTOR_BYTES }))
    return { bytecode, debug: { sizes, functions: spans, srcmap, sources }, warnings: [] }
}

/** `debug` is the stock compiler's, whole. */
export function finish(stock: Uint8Array, debug: ProgramDebug, passes: Passes, crowdedFrom?: number): Finished {
    if (!passes) return asItWas(stock, debug)
    try {
        const { bytecode, map } = optimize(stock, debug as StockDebug, { keepsCalls: passes === "least", crowdedFrom })
        verify(bytecode)
        return { bytecode, debug: { sizes: debug.sizes, sources: debug.sources, ...map }, warnings: [] }
    } catch (error) {
        if (!(error instanceof UnknownShape)) throw error
        return {
            ...asItWas(stock, debug),
            warnings: [`warning: the program is not optimised, as it has ${error.message}`],
        }
    }
}
