// The recent past, as means over equal steps. The steps start short and double, so that one length of history suits a
// hot plate and a heated floor alike.

const MOST_STEPS = 40

/** @devsWhenUsed */
export class History {
    readings: number[]
    drives: number[]
    stepMs: number

    private openMs: number
    private reading: number
    private drive: number

    /** `before` is the mean drive before the oldest step. */
    constructor(
        readonly tickMs: number,
        public before: number,
    ) {
        this.readings = []
        this.drives = []
        this.stepMs = tickMs
        this.openMs = this.reading = this.drive = 0
    }

    /** Takes the means of a tick, and gives whether they ended a step. */
    add(reading: number, drive: number): boolean {
        this.openMs += this.tickMs
        const weight = this.tickMs / this.openMs
        this.reading += (reading - this.reading) * weight
        this.drive += (drive - this.drive) * weight
        if (this.openMs < this.stepMs) return false
        this.openMs = 0
        this.readings.push(this.reading)
        this.drives.push(this.drive)
        return true
    }

    isFull(): boolean {
        return this.drives.length >= MOST_STEPS
    }

    doubleSteps(): void {
        this.readings = pairMeans(this.readings)
        this.drives = pairMeans(this.drives)
        this.stepMs *= 2
    }

    dropOldest(lateMs: number): void {
        this.readings.shift()
        this.before += ((this.drives.shift() - this.before) * this.stepMs) / (lateMs + this.stepMs)
    }
}

function pairMeans(values: number[]): number[] {
    const means: number[] = []
    for (let index = 1; index < values.length; index += 2) means.push((values[index - 1] + values[index]) / 2)
    return means
}

/** The largest of the values, or with a sign of -1, of their negatives. */
export function peak(values: number[], sign: number): number {
    let most = -Infinity
    for (const value of values) most = Math.max(most, sign * value)
    return most
}
