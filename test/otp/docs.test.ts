import { readdirSync, readFileSync } from "node:fs"
import { expect, test } from "vitest"
import { suite } from "../support/firmware"

const folder = new URL("../../docs/otp/", import.meta.url)
const IMPORT = /^import \{([^}]*)\} from "weensy\/otp"\n/

const pages = readdirSync(folder)
    .filter(file => file !== "README.md" && file !== "names.md")
    .map(file => {
        const text = readFileSync(new URL(file, folder), "utf8")
        const [, code, output] = /```ts\n(.*?)```\s+```text\n(.*?)\n```/s.exec(text) ?? []
        if (!code) throw new Error(`${file} has no example with its output`)
        const imports = IMPORT.exec(code)![1].match(/\w+/g)!
        return { file, imports, body: code.replace(IMPORT, ""), output }
    })

// The examples are one program, as a compile costs a second.
const names = [...new Set(pages.flatMap(page => page.imports))]
const add = suite(`import { ${names.join(", ")} } from "weensy/otp"`)

for (const { file, imports, body, output } of pages) {
    const run = add(body)
    test(`the example in ${file} imports what it uses, and prints what the page says`, () => {
        const used = names.filter(name => new RegExp(`(?<![.\\w])${name}[(<]`).test(body))
        expect(used.sort()).toEqual([...imports].sort())
        expect(run().lines.join("\n")).toBe(output)
    })
}
