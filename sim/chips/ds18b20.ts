import { dallasCrc } from "../../tools/boards/one-wire-address"
import { type Clock, SimulatedChip } from "./chip"
import type { Bit } from "./spi"

const COMMAND = { searchRom: 0xf0, matchRom: 0x55, skipRom: 0xcc, convert: 0x44, readScratchpad: 0xbe }
const CONVERSION_MS = 750
const POWER_ON = { counts: 0x550, byte6: 0x0c }

/** Yields the bit that it sends in each slot, 1 for none, and is given the line's level. */
type Talk<Result = void> = Generator<Bit, Result, Bit>

function bitsOf(bytes: number[]): Bit[] {
    return bytes.flatMap(byte => [0, 1, 2, 3, 4, 5, 6, 7].map(shift => ((byte >> shift) & 1) as Bit))
}

function* listen(): Talk<number> {
    let byte = 0
    for (let shift = 0; shift < 8; shift++) byte |= (yield 1) << shift
    return byte
}

/** Maxim DS18B20 at 12 bits. A read that comes too early gives the result before, which at first is 85 °C. */
export class Ds18b20 extends SimulatedChip {
    /** °C */
    temperature = 20
    nextBit: Bit = 1

    private talk?: Talk
    private result = POWER_ON
    private conversion?: { counts: number; endsAtMs: number }

    /** `rom` is its address, in the order of the line. */
    constructor(
        nowMs: Clock,
        readonly rom: number[],
    ) {
        super(nowMs)
    }

    powerCycle(): void {
        this.result = POWER_ON
        this.conversion = undefined
    }

    /** True if it answers. */
    reset(): boolean {
        this.talk = this.fault === "absent" ? undefined : this.converse()
        this.hear(1)
        return this.talk !== undefined
    }

    hear(level: Bit): void {
        this.nextBit = this.talk?.next(level).value ?? 1
    }

    private *converse(): Talk {
        if (!(yield* this.isAddressed())) return
        const command = yield* listen()
        if (command === COMMAND.convert) this.convert()
        else if (command === COMMAND.readScratchpad) for (const bit of bitsOf(this.scratchpad())) yield bit
        else this.refusals++
    }

    private *isAddressed(): Talk<boolean> {
        const command = yield* listen()
        if (command !== COMMAND.searchRom && command !== COMMAND.matchRom) return command === COMMAND.skipRom
        for (const bit of bitsOf(this.rom)) {
            if (command === COMMAND.searchRom) {
                yield bit
                yield bit ? 0 : 1
            }
            if ((yield 1) !== bit) return false
        }
        return true
    }

    private convert(): void {
        if (this.fault === "brownout") return this.powerCycle()
        const counts = Math.round(16 * Math.min(125, Math.max(-55, this.temperature)))
        this.conversion = { counts, endsAtMs: this.nowMs() + CONVERSION_MS }
    }

    private scratchpad(): number[] {
        const { conversion } = this
        if (conversion && this.nowMs() < conversion.endsAtMs) this.refusals++
        else if (conversion) this.result = { counts: conversion.counts, byte6: 0x10 - (conversion.counts & 0xf) }
        const { counts, byte6 } = this.result
        const bytes = [counts & 0xff, (counts >> 8) & 0xff, 0x4b, 0x46, 0x7f, 0xff, byte6, 0x10]
        bytes.push(dallasCrc(bytes))
        if (this.fault === "corrupt") bytes[0] ^= 0x40
        return bytes
    }
}
