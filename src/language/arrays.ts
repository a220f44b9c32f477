// The methods of arrays as JavaScript has them. Each stands in for the method whose name its own starts with.
import { positionIn, toInteger } from "./numbers"
import { printable, compareText, joined } from "./text"

type Visitor = (item: unknown, index: number, items: unknown[]) => unknown
type Combiner = (sum: unknown, item: unknown, index: number, items: unknown[]) => unknown

export function atInArray(this: unknown[], position: number): unknown {
    const whole = toInteger(position)
    const index = whole < 0 ? this.length + whole : whole
    return index >= 0 && index < this.length ? this[index] : undefined
}

export function withInArray(this: unknown[], position: number, value: unknown): unknown[] {
    return this.with(toInteger(position), value)
}

export function sliceInArray(this: unknown[], start: number, end = Infinity): unknown[] {
    return this.slice(positionIn(this.length, start), positionIn(this.length, end))
}

export function fillInArray(this: number[], value: number, start: number, end = Infinity): number[] {
    return this.fill(value, positionIn(this.length, start), positionIn(this.length, end))
}

export function indexOfInArray(this: unknown[], wanted: unknown, position: number): number {
    return this.indexOf(wanted, positionIn(this.length, position))
}

export function lastIndexOfInArray(this: unknown[], wanted: unknown, ...position: number[]): number {
    const whole = position.length > 0 ? toInteger(position[0]) : -1
    return this.lastIndexOf(wanted, whole < 0 ? this.length + whole : Math.min(whole, this.length - 1))
}

/** Unlike `indexOf`, it finds NaN. */
export function includesInArray(this: unknown[], wanted: unknown, position: number): boolean {
    for (let index = positionIn(this.length, position); index < this.length; index++) {
        const item = this[index]
        if (item === wanted || (item !== item && wanted !== wanted)) return true
    }
    return false
}

export function joinInArray(this: unknown[], separator: string): string {
    return joined(this, separator)
}

/** The types refuse `concat` on an array, but on `any` it may be a buffer's. */
export function concatInArray(this: unknown[], ...others: unknown[]): unknown[] {
    const all = this.slice()
    for (const other of others) all.pushRange(Array.isArray(other) ? other : [other])
    return all
}

function compareAsText(left: unknown, right: unknown): number {
    return compareText("" + printable(left), "" + printable(right))
}

/** What is undefined goes last, and is not compared. */
export function sortInArray(this: unknown[], compare = compareAsText): unknown[] {
    return this.sort((left, right) =>
        left === undefined || right === undefined ? +(right !== undefined) : compare(left, right),
    )
}

/** The stock `keys` also prints a line. */
export function keysInArray(this: unknown[]): number[] {
    return this.map((_, index) => index)
}

/** With no value to start from, the stock `reduce` starts from `undefined`. */
export function reduceInArray(this: unknown[], combine: Combiner, ...start: unknown[]): unknown {
    const { length } = this
    if (length + start.length === 0) throw new TypeError("Reduce of empty array with no initial value")
    let sum = start.length > 0 ? start[0] : this[0]
    for (let index = start.length > 0 ? 0 : 1; index < length && index < this.length; index++) {
        sum = combine(sum, this[index], index, this)
    }
    return sum
}

// The stock versions of the rest go on past the end of an array that shrinks meanwhile.

export function forEachInArray(this: unknown[], visit: Visitor): void {
    const { length } = this
    for (let index = 0; index < length && index < this.length; index++) visit(this[index], index, this)
}

export function mapInArray(this: unknown[], change: Visitor): unknown[] {
    return this.map((item, index, items) => (index < items.length ? change(item, index, items) : undefined))
}

export function filterInArray(this: unknown[], test: Visitor): unknown[] {
    const { length } = this
    const passed: unknown[] = []
    for (let index = 0; index < length && index < this.length; index++) {
        const item = this[index]
        if (test(item, index, this)) passed.push(item)
    }
    return passed
}

export function someInArray(this: unknown[], test: Visitor): boolean {
    return this.some((item, index, items) => index < items.length && test(item, index, items))
}

export function everyInArray(this: unknown[], test: Visitor): boolean {
    return this.every((item, index, items) => index >= items.length || test(item, index, items))
}
