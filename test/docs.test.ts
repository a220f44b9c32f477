import { existsSync, readdirSync, readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { expect, test } from "vitest"
import { compile, packageRoot } from "../tools/compile/compile"

const read = (page: string) => readFileSync(join(packageRoot, page), "utf8")

test("the examples in the README and on the pages of sensors, actuators and the system compile", () => {
    const examples = ["README.md", "docs/sensors.md", "docs/actuators.md", "docs/system.md"]
        .flatMap(page => [...read(page).matchAll(/```ts\n(.*?)```/gs)])
        .map(([, source], index) => [`example${index}.ts`, source])
    const entry = examples.map((_, index) => `import "./example${index}"`).join("\n")
    const files = { ...Object.fromEntries(examples), "examples.ts": entry }
    expect(examples).toHaveLength(6)
    expect(compile({ root: packageRoot, entry: "examples.ts", files }).bytecode.length).toBeGreaterThan(0)
})

test("every link between pages leads to a file", () => {
    const docs = readdirSync(join(packageRoot, "docs"), { recursive: true, encoding: "utf8" })
    const pages = ["README.md", ...docs.filter(file => file.endsWith(".md")).map(file => join("docs", file))]
    const broken = pages.flatMap(page =>
        [...read(page).matchAll(/\]\(([\w./-]+)(#[^)]*)?\)/g)]
            .filter(([, target]) => !existsSync(join(packageRoot, dirname(page), target)))
            .map(([, target]) => `${page}: ${target}`),
    )
    expect(broken).toEqual([])
})
