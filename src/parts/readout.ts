// A figure of the firmware's own, such as a time left. As a sensor that is made of no others, it is shown wherever
// readings are: in Home Assistant, the dashboard, the monitor and a scenario's expectations.
import { Derived } from "./derived"

/** @devsWhenUsed */
export class Readout<Subject> extends Derived {
    constructor(
        name: string,
        unit: string,
        highest: number,
        private readonly subject: Subject,
        private readonly figureOf: (subject: Subject) => number | undefined,
    ) {
        super(name, { from: [], unit, range: [0, highest], compute: undefined })
    }

    override value(): number | undefined {
        const figureOf = this.figureOf
        return figureOf(this.subject)
    }

    override computeFrom(): number {
        return this.value()
    }
}

/** Rounded up, so that 0 means that the time is over. */
export function minutesLeft(leftMs: number): number {
    return leftMs > 600_000 ? Math.ceil(leftMs / 60_000) : Math.ceil(leftMs / 6000) / 10
}
