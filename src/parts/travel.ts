// Where a moving part is, by the time that its motor has run. Nothing else may tell, so it keeps two bounds.

/** 1 opens, and -1 closes. */
export type Direction = 1 | -1

/** Bounds that are closer than this are one position. */
const KNOWN_WITHIN = 0.01

/** Positions run from 0 (closed) to 1 (open). A bound goes past an end for as long as the motor pushes against it. */
export class Travel {
    private least: number
    private most: number

    constructor() {
        this.lose()
    }

    /** It could be anywhere. A whole run to either end brings the bounds together again. */
    lose(): void {
        this.least = 0
        this.most = 1
    }

    placeAt(position: number): void {
        this.least = this.most = position
    }

    /** By a share of the whole way, with its sign. */
    move(share: number): void {
        if (share > 0) {
            this.least = Math.max(0, this.least) + share
            this.most = Math.min(1, Math.max(0, this.most) + share)
        } else if (share < 0) {
            this.most = Math.min(1, this.most) + share
            this.least = Math.max(0, Math.min(1, this.least) + share)
        }
    }

    isKnown(): boolean {
        return this.most - this.least < KNOWN_WITHIN
    }

    /** The best guess. */
    position(): number {
        return (Math.min(1, this.least) + Math.max(0, this.most)) / 2
    }

    /** By how much of the whole way it must have reached that end already; under 0 while it may not have. */
    overrun(direction: Direction): number {
        return direction > 0 ? this.least - 1 : -this.most
    }
}
