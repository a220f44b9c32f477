import { readdirSync, readFileSync } from "node:fs"
import { expect, test } from "vitest"
import { suite } from "../support/firmware"

const folder = new URL("../../docs/otp/", import.meta.url)
const IMPORT = /^import \{([^}]*)\} from "weensy\/otp"\n/

const examples = readdirSync(folder).flatMap(file =>
    readFileSync(new URL(file, folder), "utf8")
        .split(/^## /m)
        .filter(section => section.includes("```ts"))
        .map(section => {
            const place = `${file}, "${section.split("\n")[0]}"`
            const [, code, output] = /```ts\n(.*?)```\s+```text\n(.*?)\n```/s.exec(section) ?? []
            if (!code || section.split("```ts").length > 2)
                throw new Error(`${place} must have one example with its output`)
            const imports = IMPORT.exec(code)![1].match(/\w+/g)!
            return { place, imports, body: code.replace(IMPORT, ""), output }
        }),
)

// The examples are one program, as a compile costs a second.
const names = [...new Set(examples.flatMap(example => example.imports))]
const add = suite(`import { ${names.join(", ")} } from "weensy/otp"`)

for (const { place, imports, body, output } of examples) {
    const run = add(body)
    test(`the example in ${place} imports what it uses, and prints what the page says`, () => {
        const used = names.filter(name => new RegExp(`(?<![.\\w])${name}[(<]`).test(body))
        expect(used.sort()).toEqual([...imports].sort())
        expect(run().lines.join("\n")).toBe(output)
    })
}
