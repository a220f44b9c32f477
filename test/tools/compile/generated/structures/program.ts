// Programs of several files each, from seeds. Many share one compile, which is what takes the time.
import { Dice } from "../scope"
import { type Files, handOver } from "./modules"
import { functionDeclaration, listDeclaration, step, tableDeclaration, tankDeclaration } from "./steps"
import type { Stock } from "./values"

const SHARED = `
export interface Readings extends Array<number> {}
export type Row = Pick<number[], "length" | "slice" | "map" | "reduce" | "join" | "includes" | "indexOf">
export interface Tank { litres: number; fill(amount: number): number; at(share: number): number; label?(): string }
export class Barrel implements Tank {
    constructor(public litres: number) {}
    fill(amount: number) { return (this.litres = amount + 1) }
    at(share: number) { return this.litres + share }
}
export class Keg extends Barrel {
    fill(amount: number) { return this.at(amount) - 2 }
    label() { return "keg" }
}
export class Cask {
    litres = 3
    constructor(private readonly spare: number) {}
    fill = (amount: number) => amount * 2
    at(share: number) { return share < 1 ? this.spare : this.litres }
}
export function bucket(litres: number) {
    const made = { litres, fill: (amount: number) => (made.litres = amount), at: function (this: Tank) { return this.litres } }
    return made
}
export const least = Math.min
export function hide(value: any): any { return value }
export function near(key: any): any { return key > 8 && key < Infinity ? 8 : key }
export function close(items: unknown[]) { for (let at = 0; at < items.length; at++) if (items[at] === undefined) items[at] = undefined }
function shown(value: any): string {
    if (typeof value === "string") return "'" + value.split("\\n").join("~").split("\\b").join("^") + "'"
    if (typeof value !== "object" || value === null) return typeof value === "function" ? "function" : "" + value
    let text = ""
    if (Array.isArray(value)) for (const item of value) text += shown(item) + " "
    else for (const name in value) text += name + ":" + shown(value[name]) + " "
    return "(" + text + ")"
}
export function show(value: unknown) {
    const text = shown(value)
    for (let at = 0; at < text.length; at += 60) console.log("[" + text.slice(at, at + 60) + "]")
}`
const SHARED_NAMES = [...SHARED.matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name)

function addProgram(files: Files, seed: number): void {
    const dice = new Dice(seed)
    const imports: string[] = []
    const imported = (stem: string, keyword: string, rest: string): string => {
        const name = `${stem}${seed}`
        const [line, use] = handOver(dice, files, name, `${keyword} ${name}${rest}`)
        imports.push(line)
        return use
    }
    const stock: Stock = { dice, numbers: ["count"], lists: [], texts: [], tables: [], functions: [], tanks: ["own"] }
    const start = imported("start", "const", ` = ${dice.pick(["2", "0.5", "[1.5][0]"])}`)
    const maker = dice.chance(0.5)
    const own = maker
        ? `new ${imported("Vat", "class", " { litres = 1; fill(x: number) { return x - 1 }\nat() { return this.litres } }")}()`
        : "bucket(2)"
    if (!maker) stock.functions.push(imported("halve", "function", "(x: number) { return x / 2 }"))
    // TypeScript leaves out an import that is not used.
    const uses = stock.functions.map(name => `show(${name}(3));`)
    const declarations = [listDeclaration, listDeclaration, tableDeclaration, tankDeclaration, functionDeclaration]
    const body = [...uses, ...declarations.map(declare => declare(stock)), ...dice.times(8, 12, () => step(stock))]
    files[`program${seed}.ts`] = `import { ${SHARED_NAMES} } from "./shared"
        ${imports.join("\n")}
        export default function () {
            let count: number = ${start}
            const own: Tank = ${own}
            ${body.join("\n")}
        }`
}

/** The entry is `main.ts`. */
export function generateBatch(seeds: number[]): Files {
    const files: Files = { "shared.ts": SHARED }
    for (const seed of seeds) addProgram(files, seed)
    files["main.ts"] = `import { sleep } from "@devicescript/core"
        ${seeds.map(seed => `import run${seed} from "./program${seed}"`).join("\n")}
        ${seeds.map(seed => `await sleep(1); console.log("program ${seed}"); run${seed}()`).join("\n")}
        console.log("done")`
    return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, `// @ts-nocheck\n${text}`]))
}
