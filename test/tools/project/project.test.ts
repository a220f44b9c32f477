import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, expect, test } from "vitest"
import { z } from "zod"
import { InputError } from "../../../support/input-error"
import { configSchema, loadProject } from "../../../tools/project/project"

const root = mkdtempSync(join(tmpdir(), "weensy-project-"))
afterAll(() => rmSync(root, { recursive: true }))

function load(content: string | Buffer) {
    writeFileSync(join(root, "devs.config.json"), content)
    return loadProject(root)
}

test("the entry and the wiring files have defaults", () => {
    expect(load('{ "boards": { "pico": { "heapBytes": 9 }, "pico_w": { "file": "w.ts" } } }')).toEqual({
        root,
        entry: "src/main.ts",
        boards: { pico: { file: "boards/pico.ts", heapBytes: 9 }, pico_w: { file: "w.ts" } },
    })
})

const TEXT = '// größe\r\n{ /* a comment */\r\n"entry": "src/gewächs.ts", }\r\n'
test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
    ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(TEXT, "latin1")],
])("comments and trailing commas are read, in %s", (_, bytes) => {
    expect(load(bytes).entry).toBe("src/gewächs.ts")
})

test.each([
    ['{\n"entry": "a.ts"\n"boards": {} }', ':3: not valid JSON: comma expected at "boards"'],
    ['{ "entry": NaN }', ":1: not valid JSON: invalid symbol at NaN"],
    ['{\n"entyr": "a.ts" }', ':2: no setting "entyr"; did you mean "entry"?'],
    ['{ "boards": {\n"pico": {\n"heapbytes": 1 } } }', ':3: no setting "heapbytes"; did you mean "heapBytes"?'],
    [
        '{ "boards": { "pico": {\n"flashBytes": "80K" } } }',
        ':2: "boards.pico.flashBytes" must be a whole number of bytes',
    ],
    ['{ "boards": { "pico": { "flashBytes": -1 } } }', ':1: "boards.pico.flashBytes" must be a whole number of bytes'],
    ['{ "boards": ["pico"] }', ':1: "boards" must be an object'],
    ['{ "entry": "main.js" }', ':1: "entry" must be the path of a .ts file'],
    ['{ "boards": { "pico": {},\n"pico": {} } }', ':2: "pico" is given twice'],
    ["[]", ":1: the file must be an object"],
    ["// nothing", ":1: the file is empty"],
    ["[".repeat(500_000), ":1: nested more than 32 levels deep"],
    [`{${"[}".repeat(300_000)}`, ":1: "],
    [`{}${" ".repeat(2 ** 20)}`, ": the file is larger than the limit of 1 MB"],
])("a wrong file is refused with its line and the cause (%#)", (text, message) => {
    expect(() => load(text)).toThrow(InputError)
    expect(() => load(text)).toThrow(`devs.config.json${message}`)
})

test("outside a project, the message says how to get one", () => {
    expect(() => loadProject(join(root, "elsewhere"))).toThrow(/not a weensy project.*weensy init/)
})

test("the published schema is current (npx vitest run -u rewrites it)", async () => {
    const schema = JSON.stringify(z.toJSONSchema(configSchema, { target: "draft-7" }), null, 2)
    await expect(`${schema}\n`).toMatchFileSnapshot("../../../schemas/config.schema.json")
})
