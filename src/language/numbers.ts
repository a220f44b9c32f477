// Numbers as JavaScript has them, where the VM differs. The build calls these from a user's code
// (tools/compile/language), and a program holds only those that it uses.

/** The runtime's `Math.max` sees two arguments, and may pass over NaN. */
export function max(...values: number[]): number {
    let most = -Infinity
    for (const value of values) {
        if (isNaN(+value)) return NaN
        if (value > most) most = +value
    }
    return most
}

export function min(...values: number[]): number {
    let least = Infinity
    for (const value of values) {
        if (isNaN(+value)) return NaN
        if (value < least) least = +value
    }
    return least
}

/** The runtime rounds a negative half away from zero. */
export function round(value: number): number {
    const rounded = Math.round(value)
    return value - rounded === 0.5 ? rounded + 1 : rounded
}

/** The stock one gives NaN for null. */
export function sign(value: number): number {
    return value > 0 ? 1 : value < 0 ? -1 : +value
}

/** The runtime's root of 64 is just under 4, as its logarithm of 1000 is just under 3. */
export function cbrt(value: number): number {
    const root = value < 0 ? -Math.pow(-value, 1 / 3) : Math.pow(value, 1 / 3)
    const whole = Math.round(root)
    return whole * whole * whole === value ? whole : root
}

function logarithm(value: number, base: number): number {
    const exponent = Math.log(value) / Math.log(base)
    const whole = Math.round(exponent)
    return Math.pow(base, whole) === value ? whole : exponent
}

export function log10(value: number): number {
    return logarithm(value, 10)
}

export function log2(value: number): number {
    return logarithm(value, 2)
}

/** The runtime's own gives the same numbers after each boot of the desktop VM, whatever the scenario's seed. */
export function random(): number {
    const bytes = Buffer.alloc(4)
    ;(bytes as Buffer & { fillRandom(): void }).fillRandom()
    return bytes.getAt(0, "u32") / 2 ** 32
}

export function randomInt(most: number): number {
    return Math.floor(random() * (Math.floor(most) + 1))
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

/** The runtime takes an infinite position for 0 or 1. */
export function toInteger(value: number): number {
    if (isNaN(+value)) return 0
    return value < 0 ? Math.ceil(+value) : Math.floor(+value)
}

export function clampTo(length: number, value: number): number {
    return Math.min(Math.max(toInteger(value), 0), length)
}

/** From 0 to `length`; a negative value counts from the end. */
export function positionIn(length: number, value: number): number {
    const whole = toInteger(value)
    return clampTo(length, whole < 0 ? length + whole : whole)
}
