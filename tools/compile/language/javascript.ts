// Gives a user's code the meaning that it has in JavaScript, or refuses it. Each layer is one part of the language.
// weensy's library is written around the differences, and so does not pay for them.
import { withBuiltIns } from "./built-ins"
import { withConversions } from "./conversions"
import { withHelpers } from "./helpers"
import { withItems } from "./items"
import { withMethods } from "./methods"
import { withModules } from "./modules"
import { withPatterns } from "./patterns"
import { withRefusals } from "./refusals"
import { withSharedRoles } from "./roles"
import type { StockEmitter } from "./stock"

/** Of two layers that know a piece of code, the later one is asked first. */
const LAYERS = [
    withHelpers,
    withItems,
    withMethods,
    withModules,
    withBuiltIns,
    withPatterns,
    withConversions,
    withRefusals,
    withSharedRoles,
]

export function withJavaScript<Emitter>(Base: Emitter): Emitter {
    return LAYERS.reduce((Inner, layer) => layer(Inner), Base as typeof StockEmitter) as Emitter
}
