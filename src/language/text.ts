// Strings as JavaScript has them. A function with `this` stands in for the method whose name its own starts with.
import { clampTo, positionIn, toInteger } from "./numbers"

export function isText(value: unknown): boolean {
    return typeof value === "string"
}

export function compareText(left: string, right: string): number {
    for (let at = 0; at < left.length && at < right.length; at++) {
        const difference = left.charCodeAt(at) - right.charCodeAt(at)
        if (difference !== 0) return difference
    }
    return left.length - right.length
}

/** The runtime compares strings as numbers. */
export function isLess(left: string | number, right: string | number): boolean {
    return typeof left === "string" && typeof right === "string" ? compareText(left, right) < 0 : left < right
}

export function isAtMost(left: string | number, right: string | number): boolean {
    return typeof left === "string" && typeof right === "string" ? compareText(left, right) <= 0 : left <= right
}

/** The runtime's `join` writes "undefined" for a gap, and "array" for an array. */
export function joined(items: unknown[], separator?: string): string {
    const isPlain = items.every(item => item !== undefined && typeof item !== "object")
    return (isPlain ? items : items.map(item => printable(item ?? ""))).join(separator)
}

/** An array or an error as text, and any other value as it is. */
export function printable(value: unknown): unknown {
    if (value instanceof Error) return value.message ? value.name + ": " + value.message : value.name
    return Array.isArray(value) ? joined(value) : value
}

export function lacksToString(value: { toString?: unknown }): boolean {
    return typeof value.toString !== "function"
}

/** The types refuse `toString`, but on `any` it may be a buffer's. */
export function toStringInOthers(this: unknown, radix = 10): string {
    if (radix !== 10) throw new RangeError("toString has no radix")
    return "" + printable(this)
}

/** The types refuse this and `concat`, but on `any` they may be an array's. */
export function atInText(this: string, position: number): string | undefined {
    const at = toInteger(position)
    return Math.abs(at) > this.length ? undefined : this[at < 0 ? this.length + at : at]
}

export function concatInText(this: string, ...others: unknown[]): string {
    return this + others.map(printable).join("")
}

/** The runtime's own takes at most 15. */
export function fromCharCode(...codes: number[]): string {
    return codes.map(code => String.fromCharCode(code)).join("")
}

export function charAtInText(this: string, position: number): string {
    const at = toInteger(position)
    return at >= 0 && at < this.length ? this[at] : ""
}

export function charCodeAtInText(this: string, position: number): number {
    const at = toInteger(position)
    return at >= 0 && at < this.length ? this.charCodeAt(at) : NaN
}

export function sliceInText(this: string, start: number, end = Infinity): string {
    return this.slice(positionIn(this.length, start), positionIn(this.length, end))
}

/** The runtime finds nothing from a negative position, and no empty string at the end. */
function findText(text: string, wanted: string, position: number): number {
    const start = clampTo(text.length, position)
    return wanted === "" ? start : text.indexOf("" + wanted, start)
}

export function indexOfInText(this: string, wanted: string, position: number): number {
    return findText(this, wanted, position)
}

export function includesInText(this: string, wanted: string, position: number): boolean {
    return findText(this, wanted, position) >= 0
}

export function lastIndexOfInText(this: string, wanted: string, position: number): number {
    const last = isNaN(+position) ? this.length : clampTo(this.length, position)
    // With a negative end, the runtime gives the last that starts before it.
    return wanted === "" ? last : this.indexOf("" + wanted, 0, -last - 1)
}

export function startsWithInText(this: string, wanted: string, position: number): boolean {
    const start = clampTo(this.length, position)
    return this.slice(start, start + wanted.length) === wanted
}

export function endsWithInText(this: string, wanted: string, position = Infinity): boolean {
    const end = clampTo(this.length, position)
    return wanted.length <= end && this.slice(end - wanted.length, end) === wanted
}

export function splitInText(this: string, separator: string, limit = -1): string[] {
    const most = Math.abs(limit) < Infinity ? limit | 0 : 0
    return this === "" && separator === "" ? [] : this.split(separator, most < 0 ? undefined : most)
}
