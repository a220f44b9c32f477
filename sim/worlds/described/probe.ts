// How a sensor sees its quantity: late, slowly, in steps, or as a contact.
import { SECOND_MS } from "../../../support/duration"
import type { ProbeOptions } from "./schema"
import { settled } from "./stores"

export interface Quantity {
    now(): number
    /** What a probe that had fallen out would see. */
    around(): number
}

export class Probe {
    private value: number
    /** What has yet to reach it, oldest first. */
    private readonly onTheWay: { dueSeconds: number; value: number }[] = []
    private arrived: number

    constructor(
        private readonly quantity: Quantity,
        private readonly options: ProbeOptions,
    ) {
        this.value = this.arrived = quantity.now()
    }

    follow(seconds: number, nowSeconds: number): void {
        const { lag: lagMs = 0, delay: delayMs = 0 } = this.options
        const { onTheWay } = this
        onTheWay.push({ dueSeconds: nowSeconds + delayMs / SECOND_MS, value: this.quantity.now() })
        while (onTheWay[0]?.dueSeconds <= nowSeconds) this.arrived = onTheWay.shift()!.value
        this.value += (this.arrived - this.value) * (lagMs > 0 ? settled((seconds * SECOND_MS) / lagMs) : 1)
    }

    read(): number {
        return this.shown(this.value)
    }

    readDisplaced(): number {
        return this.shown(this.quantity.around())
    }

    private shown(value: number): number {
        const { above, below, step } = this.options
        if ((above ?? below) !== undefined) return Number(value > (above ?? -Infinity) && value < (below ?? Infinity))
        return step ? step * Math.round(value / step) : value
    }
}
