// What the build calls in place of operators and built-in functions that differ from JavaScript on this VM
// (tools/compile/language/mends.ts). A program holds only those that it uses.

/** The runtime's `Math.max` sees two arguments, and may pass over NaN. */
export function max(values: number[]): number {
    let most = -Infinity
    for (const value of values) {
        if (isNaN(+value)) return NaN
        if (value > most) most = value
    }
    return most
}

export function min(values: number[]): number {
    let least = Infinity
    for (const value of values) {
        if (isNaN(+value)) return NaN
        if (value < least) least = value
    }
    return least
}

/** The runtime rounds a negative half away from zero. */
export function round(value: number): number {
    const rounded = Math.round(value)
    return value - rounded === 0.5 ? rounded + 1 : rounded
}

export function cbrt(value: number): number {
    return value < 0 ? -Math.pow(-value, 1 / 3) : Math.pow(value, 1 / 3)
}

/** The runtime's own gives the same numbers after each boot of the desktop VM, whatever the scenario's seed. */
export function random(): number {
    const bytes = Buffer.alloc(4)
    ;(bytes as Buffer & { fillRandom(): void }).fillRandom()
    return bytes.getAt(0, "u32") / 2 ** 32
}

/** The runtime's `%` first makes both sides 32-bit integers. This is long division in base 2, which is exact. */
export function remainder(dividend: number, divisor: number): number {
    const unit = Math.abs(divisor)
    let rest = Math.abs(dividend)
    if (!(unit > 0 && rest < Infinity)) return NaN
    if ((dividend | 0) === dividend && (divisor | 0) === divisor && unit > 1) return dividend % divisor
    let multiple = unit
    while (multiple * 2 <= rest) multiple *= 2
    for (; rest >= unit; multiple /= 2) if (rest >= multiple) rest -= multiple
    return dividend < 0 ? -rest : rest
}

function compareText(left: string, right: string): number {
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

export function sortAsText<Item>(items: Item[]): Item[] {
    return items.sort((left, right) => compareText("" + left, "" + right))
}

/** With no value to start from, the stock `reduce` starts from `undefined`. */
export function reduceFromFirst<Item>(items: Item[], combine: (sum: Item, item: Item, index: number) => Item): Item {
    if (items.length === 0) throw new TypeError("Reduce of empty array with no initial value")
    let sum = items[0]
    for (let index = 1; index < items.length; index++) sum = combine(sum, items[index], index)
    return sum
}

/** The stock `keys` also prints a line. */
export function indices(items: unknown[]): number[] {
    return items.map((_, index) => index)
}
