// Statements that declare, change and take apart what values.ts reads.
import { anything, item, key, KEYS, list, number, parsed, position, type Stock, text } from "./values"

function guarded(code: string): string {
    return `try { ${code} } catch (error) { show(error.name) }`
}

/** `start` cannot throw. */
function declared({ dice }: Stock, names: string[], types: string[], start: string): string {
    const name = dice.name("v")
    names.push(name)
    return `let ${name}: ${dice.pick(types)} = ${start};`
}

export function listDeclaration(stock: Stock): string {
    const { dice } = stock
    const start = dice.chance(0.7)
        ? `[${dice.times(0, 5, () => item(stock))}]`
        : parsed([4, 0.5, 30].slice(dice.below(4)))
    return declared(
        stock,
        stock.lists,
        ["number[]", "number[]", "any", "Row", "Readings", "[number, ...number[]]"],
        start,
    )
}

export function tableDeclaration(stock: Stock): string {
    const { dice } = stock
    const table = Object.fromEntries(dice.times(0, 4, () => [dice.pick(KEYS), dice.below(9) / 2]))
    const fields = Object.entries(table)
        .reverse()
        .map(([name, value]) => `"${name}": ${value}`)
    return declared(stock, stock.tables, ["Record<string, number>", "any"], dice.pick([`{ ${fields} }`, parsed(table)]))
}

export function tankDeclaration(stock: Stock): string {
    const size = item(stock)
    const start = stock.dice.pick([`new Barrel(${size})`, `new Cask(${size})`, `new Keg(${size})`, `bucket(${size})`])
    return declared(stock, stock.tanks, ["Tank", "Barrel", "Cask", "any", "Pick<Keg, keyof Tank>"], start)
}

export function functionDeclaration(stock: Stock): string {
    const { dice, numbers, lists } = stock
    const start = dice.pick([
        `(x: number) => (${dice.pick(numbers)} = x)`,
        `(x: number) => x + ${dice.pick(lists)}.length`,
        `(() => { let last: number; return (x: number) => { const before = last; last = x; return before } })()`,
        `((step: number) => () => (x: number) => x + step++)(${item(stock)})()`,
        `[1, 2].map((by: number) => (x: number) => x * by)[${dice.below(2)}]`,
        `(x: number, _: any, __: any, { 0: first = 9 }: number[] = [x], ...[, more = 1]: any[]) => first + more`,
    ])
    return declared(stock, stock.functions, ["(x: number) => number", "any"], start)
}

/** An array has no holes on the VM, so Node's are closed before they can show. */
function change(stock: Stock): string {
    const { dice, lists, tables, numbers } = stock
    const [items, table] = [dice.pick(lists), dice.pick(tables)]
    const nearby = (): string => `near(${key(stock)})`
    const visit = dice.pick(["forEach", "map", "filter", "some", "every"])
    const code = dice.oneOf([
        () => `${items}[${dice.pick([nearby(), "0", "4"])}] ${dice.pick(["=", "=", "+=", "??=", "|="])} ${item(stock)}`,
        () => `show(${items}[${nearby()}]${dice.pick(["++", "--"])})`,
        () =>
            `${items}${dice.pick([".length", '["length"]', '[hide("length")]'])} = ${dice.pick(["0", "1", "4", "-1", "0.5"])}`,
        () => dice.pick([`${items}.length--`, `show(++${items}.length)`, `${items}.length -= 2`]),
        () => `show(${items}.${dice.pick(["pop()", "shift()", `push(${item(stock)})`, `unshift(${item(stock)}, 1)`])})`,
        () => `${items}.push(...${list(stock, 1)}.slice(0, 3))`,
        () => `${items}.fill(${[item(stock), ...dice.times(0, 2, () => position(stock))]})`,
        () => `${items}.sort()`,
        () => `show(${items}.${visit}((x: number) => { show(x); ${items}.pop(); return ${item(stock)} }))`,
        () => `show(delete ${dice.pick([`${items}[${key(stock)}]`, `${table}["${dice.pick(KEYS)}"]`, `${table}.a`])})`,
        () => `${table}["${dice.pick(KEYS)}"] = ${number(stock, 1)}`,
        () => `${table} = { ...${dice.pick(tables)}, b: 1, ...${dice.pick(tables)} }`,
        () => `${items} = ${list(stock, 2)}`,
        () => `${dice.pick(numbers)} = ${number(stock, 2)}`,
        () => `[${items}[0], ${items}[1] = 5, ${dice.pick(numbers)}] = [${items}[1], ${items}[0]]`,
        () => `({ a: ${dice.pick(numbers)} = 3, ...${table} } = ${dice.pick(tables)})`,
    ])
    return `${guarded(code)}\nclose(${items}); show([${items}, ${table}]);`
}

function takingApart(stock: Stock): string {
    const { dice, tables, lists } = stock
    const table = dice.pick(tables)
    return dice.oneOf([
        () =>
            `const [a, , b = ${item(stock)}, ...rest] = ${dice.pick([list(stock, 1), text(stock, 0)])}; show([a, b, rest])`,
        () => `const { a = 7, ["${dice.pick(KEYS)}"]: b, ...rest } = ${table}; show([a, b, rest])`,
        () => `const { all: [a, [b = a] = []], all: { length } } = { all: [${item(stock)}] }; show([a, b, length])`,
        () => `for (const [a, { b = 2 }] of [[1, ${table}], [${item(stock)}, {}]]) show([a, b])`,
        () => `for (const name in ${dice.pick([...tables, ...lists, "undefined"])}) show(name)`,
        () =>
            `for (let at = 0; at < 3; at++) { show(${dice.pick(lists)}[at]); ${dice.pick(["", "at -= 0.5", "[at] = [at + 0.5]"])} }`,
        () =>
            `const { ${dice.pick(["max", "min", "round", "sign", "sqrt"])}: f, PI } = Math; show([f(${dice.pick([4, 0.25])}, 9, 16), PI > 3])`,
        () => `try { throw new RangeError("far") } catch ({ name, message }) { show([name, message]) }`,
    ])
}

export function step(stock: Stock): string {
    const { dice } = stock
    return dice.oneOf([
        () => guarded(`show(${anything(stock)})`),
        () => guarded(`show(${anything(stock)})`),
        () => guarded(`show(${anything(stock)})`),
        () => change(stock),
        () => change(stock),
        () => guarded(takingApart(stock)),
        () => dice.pick([listDeclaration, tableDeclaration, tankDeclaration, functionDeclaration])(stock),
        () => dice.chance(0.4) && declared(stock, stock.texts, ["string", "any", "{ length: number }"], text(stock, 0)),
    ])
}
