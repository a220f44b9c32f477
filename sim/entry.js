// `weensy/sim` for any test runner: Node does not read TypeScript inside node_modules.
import { importBuilt } from "../support/built.js"

export const { InputError, runScenario, simulate } = await importBuilt("sim/index")
