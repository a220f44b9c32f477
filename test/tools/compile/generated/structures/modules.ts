// Takes a declaration from one file to another by a random route of exports and imports.
import type { Dice } from "../scope"

export type Files = Record<string, string>

/** `declaration` declares `name`. Gives the import, and the expression that then means it. */
export function handOver(dice: Dice, files: Files, name: string, declaration: string): [line: string, use: string] {
    const newFile = (text: string): string => {
        const file = dice.name(`${name}-`)
        files[`${file}.ts`] = `${text}\nconsole.log("${file}")`
        return `"./${file}"`
    }
    const [, keyword, rest] = /^(\w+) \w+(.*)$/s.exec(declaration)!
    const nameless = keyword === "const" ? rest.replace("=", "") : `${keyword} ${rest}`
    // The names that lead to it from its file.
    let [text, ...path] = dice.pick([
        [`export ${declaration}`, name],
        [`${declaration}\nexport { ${name} }`, name],
        [`${declaration}\nexport { ${name} as other }`, "other"],
        [`${declaration}\nexport default ${name}`, "default"],
        [`${declaration}\nexport { ${name} as default }`, "default"],
        [`export default ${keyword === "const" ? nameless : declaration}`, "default"],
        [`export default ${nameless}`, "default"],
        [`${declaration}\nexport default { ${name} }`, "default", name],
        [`${declaration}\nconst box = { ${name} }\nexport default box.${name}`, "default"],
        [`export namespace Space { export ${declaration} }`, "Space", name],
    ])
    for (let hops = dice.below(3); hops > 0; hops--) {
        const from = newFile(text)
        const [first, ...others] = path
        ;[text, ...path] = dice.pick([
            [`export { ${first} } from ${from}`, ...path],
            [`export { ${first} as passed } from ${from}`, "passed", ...others],
            [`export { ${first} as default } from ${from}`, "default", ...others],
            [`export * as all from ${from}`, "all", ...path],
            [`import * as all from ${from}\nexport { all }`, "all", ...path],
            [`import { ${first} as taken } from ${from}\nexport default taken`, "default", ...others],
            [`import { ${first} as taken } from ${from}\nexport const box = { taken }`, "box", "taken", ...others],
            first === "default" ? [`export { default } from ${from}`, ...path] : [`export * from ${from}`, ...path],
        ])
    }
    const from = newFile(text)
    const local = dice.name("imported")
    const [first, ...others] = path
    const [line, ...use] = dice.pick([
        [`import { ${first} as ${local} } from ${from}`, local, ...others],
        [`import { ${first} as ${local} } from ${from}`, `({ ${local} }).${local}`, ...others],
        [`import * as ${local} from ${from}`, local, ...path],
        [`import * as ${local} from ${from}`, `${local}["${first}"]`, ...others],
        [`import * as ${local} from ${from}`, `[${local}][0]`, ...path],
        [`import * as ${local}s from ${from}\nconst { ${first}: ${local} } = ${local}s`, local, ...others],
        [
            first === "default" ? `import ${local} from ${from}` : `import { ${first} as ${local} } from ${from}`,
            local,
            ...others,
        ],
    ])
    const typeOnly = dice.chance(0.15)
        ? `import type { Never as ${local}Type } from ${newFile("export type Never = never")}\n`
        : ""
    return [typeOnly + line, use.join(".")]
}
