// A reading against its own slow average, for "10 % damper than usual".
import * as ds from "@devicescript/core"
import { demand } from "../kernel/errors"
import { Stored, stored } from "../store/stored"
import { Derived } from "./derived"
import { Sensor, Watcher } from "./sensor"
import { spanOf } from "./sensor-options"

/** Which reading a baseline follows, and how slowly. */
export interface BaselineOptions {
    /** The sensor whose average is kept. */
    of: Sensor
    /** The average takes in two thirds of a lasting change in this time. Make it several times as long as an event. */
    overMs: number
}

/** The stored average is brought up to date when it is off by this share of the sensor's range. */
const STORED_SHARE = 0.02

/** @devsWhenUsed */
class Average implements Watcher {
    /** Kept, or a power cut in the middle of a shower would make its steam the usual. */
    private readonly record: Stored<number | null>
    private lookedMs: number
    usual: number

    constructor(
        name: string,
        private readonly options: BaselineOptions,
    ) {
        this.record = stored<number | null>(`%${name}`, { version: 1, initial: null })
    }

    look(): void {
        const sensor = this.options.of
        const reading = sensor.value()
        const elapsedMs = ds.millis() - (this.lookedMs ?? ds.millis())
        this.lookedMs = reading === undefined ? undefined : ds.millis()
        if (reading === undefined) return
        const kept = this.record.value
        const before = this.usual ?? kept ?? reading
        this.usual = before + ((reading - before) * elapsedMs) / (this.options.overMs + elapsedMs)
        if (kept !== null && Math.abs(this.usual - kept) < STORED_SHARE * spanOf(sensor.declaration())) return
        this.record.value = this.usual
        this.record.saveSoon()
    }
}

/** @manifest */
function checkBaseline(name: string, options: BaselineOptions): void {
    demand(options.of instanceof Sensor, name, '"of" needs a sensor that is declared before it')
    demand(options.overMs > 0 && options.overMs < Infinity, name, "overMs must be a number over 0")
}

/** How far a reading is over its own slow average, in its unit. It serves as any sensor does. */
export function baseline(name: string, options: BaselineOptions): Sensor {
    checkBaseline(name, options)
    const sensor = options.of
    const span = spanOf(sensor.declaration())
    const average = new Average(name, options)
    sensor.watch(average)
    const compute = (reading: number): number => reading - (average.usual ?? reading)
    return new Derived(name, { from: [sensor], unit: sensor.unit, range: [-span, span], compute })
}
