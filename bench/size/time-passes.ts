// Prints the milliseconds that the passes and the verifier take for one entry file, at their first use in a process.
import { draftOf, packageRoot } from "../../tools/compile/draft"
import { finish } from "../../tools/compile/finish"

const draft = draftOf({ root: packageRoot, entry: process.argv[2] })
const startMs = performance.now()
finish(draft, true, { ships: true })
process.stdout.write(`${performance.now() - startMs}`)
