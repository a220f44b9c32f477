import { BandNeed } from "./band-need"
import { HeldNeed } from "./held-need"
import { Need, NeedOptions } from "./need"

/** A need to keep a sensor's reading within a band, or to hold it at a target. */
export function need(name: string, options: NeedOptions): Need {
    const unit = options.sensor?.unit
    if (options.target !== undefined) return new HeldNeed(name, options)
    // Asked outright, so that the build can leave bands out of a firmware that has none. The mind refuses the rest.
    if (options.low !== undefined || options.high !== undefined) return new BandNeed(name, unit, options)
    return new Need(name, unit, options)
}
