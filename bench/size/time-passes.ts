// Prints the milliseconds that the passes and the verifier take for one entry file, at their first use in a process.
import { packageRoot, translate } from "../../tools/compile/compile"
import { finish } from "../../tools/compile/finish"

const { binary, dbg } = translate({ root: packageRoot, entry: process.argv[2], ships: true })
const startMs = performance.now()
finish(binary, dbg, true)
process.stdout.write(`${performance.now() - startMs}`)
