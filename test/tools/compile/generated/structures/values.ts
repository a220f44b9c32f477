// Expressions over arrays, strings, tables and JSON. Numbers stay short, as the VM prints seven digits.
import type { Dice } from "../scope"

/** The variables in reach, by what they hold. Their declared types vary, down to `any`. */
export interface Stock {
    dice: Dice
    numbers: string[]
    lists: string[]
    texts: string[]
    tables: string[]
    /** Each takes a number and gives one. */
    functions: string[]
    /** Objects of the interface `Tank`. */
    tanks: string[]
}

const ITEMS = ["0", "1", "2", "3", "10", "-1", "0.5", "21.25", "NaN", "undefined", "null"]
const POSITIONS = ["0", "1", "2", "5", "-1", "-2", "-9", "0.5", "1.5", "-0.5", "-1.5", "NaN", "Infinity", "-Infinity"]
const TEXTS = ["", "a", "b", "ab", "abcab", "a,b,,c", "é°b", " 12 ", "1.5e1x", "0x1f", "-.5", "7", 'q"\n\b']
export const KEYS = ["a", "b", "c", "2", "10", "é"]

export function item(stock: Stock): string {
    return stock.dice.chance(0.3) ? stock.dice.pick(stock.numbers) : stock.dice.pick(ITEMS)
}

export function position({ dice, numbers, lists }: Stock): string {
    return dice.oneOf([
        () => dice.pick(POSITIONS),
        () => dice.pick(POSITIONS),
        () => dice.pick(numbers),
        () => `${dice.pick(lists)}.length ${dice.pick(["- 1", "/ 2", "+ 1", "& 3"])}`,
    ])
}

function positions(stock: Stock, most: number): string[] {
    return stock.dice.times(0, most, () => position(stock))
}

/** Of an array or a string. */
export function key(stock: Stock): string {
    return stock.dice.chance(0.8) ? position(stock) : `hide(${stock.dice.pick(['"0"', '"1"', '"01"', '"1.5"'])})`
}

function predicate(stock: Stock): string {
    const { dice, functions } = stock
    return dice.oneOf([
        () => `(x: number) => x ${dice.pick([">", "<", "===", "!=="])} ${item(stock)}`,
        () => `(x: number, at: number, all: number[]) => x + at < all.length`,
        () => dice.pick(["isNaN", "(x: number) => x", ...functions]),
    ])
}

function mapper({ dice, functions }: Stock): string {
    return dice.pick(["Math.round", "Math.sign", "Math.floor", "(x: number, at: number) => x * 2 + at", ...functions])
}

export function json(dice: Dice, depth: number): unknown {
    if (depth === 0 || dice.chance(0.2)) return dice.pick<unknown>([0, -3, 2.5, true, null, ...TEXTS])
    const values = dice.times(0, 3, () => json(dice, depth - 1))
    return dice.chance(0.5) ? values : Object.fromEntries(values.map(value => [dice.pick(KEYS), value]))
}

export function parsed(value: unknown): string {
    return `JSON.parse(${JSON.stringify(JSON.stringify(value))})`
}

export function list(stock: Stock, depth: number): string {
    const { dice, lists, tables } = stock
    if (depth <= 0) return dice.pick(lists)
    const part = (): string => list(stock, depth - 1)
    return dice.oneOf([
        () => `[${dice.times(0, 4, () => item(stock))}]`,
        () => parsed(dice.times(0, 4, () => dice.pick([3, 1, 20, 0.25, -2, null]))),
        () => `[...${part()}, ${item(stock)}, ...${part()}].slice(0, 6)`,
        () => `${part()}.slice(${positions(stock, 2)})`,
        () => `${part()}.filter(${predicate(stock)})`,
        () => `${part()}.map(${mapper(stock)})`,
        () => `${part()}.with(${position(stock)}, ${item(stock)})`,
        () => `${part()}.slice().sort()`,
        () => `${part()}.filter((x: number) => x === x).sort((x: number, y: number) => y - x)`,
        () => `Object.values(${dice.pick([...tables, part()])})`,
        () => `${text(stock, depth - 1)}.split(",").map(${dice.pick(["parseFloat", "parseInt", "(x: string) => +x"])})`,
    ])
}

export function text(stock: Stock, depth: number): string {
    const { dice, texts } = stock
    if (depth <= 0) return dice.chance(0.6) && texts.length > 0 ? dice.pick(texts) : JSON.stringify(dice.pick(TEXTS))
    const part = (): string => text(stock, depth - 1)
    return dice.oneOf([
        () => text(stock, 0),
        () => `${part()}.slice(${positions(stock, 2)})`,
        () => `${part()}.charAt(${position(stock)})`,
        () => `${part()}.trim()`,
        () => `[...${part()}].join("|").slice(0, 9)`,
        () => `${list(stock, depth - 1)}.join(${dice.pick(['";"', '" "'])})`,
    ])
}

export function number(stock: Stock, depth: number): string {
    const { dice, tables, functions, tanks } = stock
    const items = (): string => list(stock, depth - 1)
    const sought = (): string => `${[item(stock), ...positions(stock, 1)]}`
    return dice.oneOf([
        () => item(stock),
        () => `${items()}[${key(stock)}]`,
        () => `${items()}?.[${key(stock)}]`,
        () => `${items()}.at(${position(stock)})`,
        () => `${items()}.${dice.pick(["indexOf", "lastIndexOf"])}(${sought()})`,
        () => `${items()}.${dice.pick(["find", "findIndex", "findLast", "findLastIndex"])}(${predicate(stock)})`,
        () =>
            `${items()}${dice.pick([".", "?."])}reduce((sum: number, x: number) => sum + x${dice.pick(["", ", 1", ", undefined"])})`,
        () => `${dice.pick(["Math.max", "Math.min", 'Math["max"]', "hide(Math).min", "least"])}(...${items()})`,
        () =>
            `${text(stock, depth - 1)}.${dice.pick(["indexOf", "lastIndexOf"])}(${[text(stock, 0), ...positions(stock, 1)]})`,
        () => `${text(stock, depth - 1)}.charCodeAt(${position(stock)})`,
        () => `${dice.pick(tables)}["${dice.pick(KEYS)}"]`,
        () => `${dice.pick(functions)}(${item(stock)})`,
        () =>
            `${dice.pick(tanks)}.${dice.pick(["litres", `fill(${item(stock)})`, `at(${item(stock)})`, "label?.().length"])}`,
    ])
}

/** Whatever can be shown. */
export function anything(stock: Stock): string {
    const { dice, tables, lists } = stock
    const depth = 1 + dice.below(2)
    const mixed = (): string =>
        `[${list(stock, 1)}, ${text(stock, 0)}, { b: ${item(stock)}, 1: () => 0 }, [[]], () => 0]`
    const search = dice.pick(["includes", "startsWith", "endsWith"])
    return dice.oneOf([
        () => number(stock, depth),
        () => number(stock, depth),
        () => list(stock, depth),
        () => text(stock, depth),
        () => `${list(stock, 1)}.includes(${[item(stock), ...positions(stock, 1)]})`,
        () => `${list(stock, 1)}.${dice.pick(["some", "every"])}(${predicate(stock)})`,
        () => `${text(stock, 1)}.${search}(${[text(stock, 0), ...positions(stock, 1)]})`,
        () => `${text(stock, 1)}.split(${[text(stock, 0), ...positions(stock, 1)]})`,
        () => `${text(stock, 1)}[${key(stock)}]`,
        () => dice.pick([`\`<\${${list(stock, 1)}}>\``, `"" + [${list(stock, 0)}, [1, [2]]]`]),
        () => `Object.keys(${dice.pick([...tables, ...lists, text(stock, 0)])})`,
        () =>
            `JSON.stringify(${dice.pick([mixed(), item(stock), ...tables, parsed(json(dice, 3))])}${dice.pick(["", "", ", null, 1"])})`,
        () => `JSON.parse(JSON.stringify(${mixed()}))`,
        () => parsed(json(dice, 3)),
    ])
}
