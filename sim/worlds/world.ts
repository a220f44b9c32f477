/** One line of a world's summary. */
export interface Figure {
    /** For a person: "time in comfort". */
    label: string
    value: number
    /** Empty for a count. */
    unit: string
}

/** A physical model that closes the loop: it takes the outputs and gives the readings. It must be deterministic. */
export interface World {
    /** Moves time on by any number of seconds, with each output held at its level from 0 to 1. One left out is off. */
    step(seconds: number, outputs: Readonly<Record<string, number>>): void
    /** What a perfect sensor of each name would read now. */
    read(): Record<string, number>
    /** What each sensor would read if it had fallen out of its place. */
    surroundings?(): Record<string, number>
    /** Where each moving part is, from 0 (closed) to 1 (open). To break one jams it. */
    positions?(): Record<string, number>
    /** The names that `breakPart` and `repair` take. */
    readonly breakable?: readonly string[]
    breakPart?(name: string): void
    repair?(name: string): void
    /** The run so far, by a key such as `energyKwh`, in the order to print. */
    summary?(): Record<string, Figure>
    /** What was assumed or converted in reading its files, for the user to see. */
    readonly notes?: readonly string[]
}
