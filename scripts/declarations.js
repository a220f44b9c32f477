// Writes the declarations that an editor reads, without the internal members. npm runs it before it packs or installs.
import { readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import ts from "typescript"
import { importBuilt, ROOT, sourcesIn, unlessCurrent } from "../support/built.js"

const OUTPUT = join(ROOT, "dist/types")
const FIRMWARE_ENTRIES = ["src/index.ts", "drivers.ts", "net.ts", "otp.ts", "rp2040.ts"]
/** What a firmware needs of the actor toolkit. A new project's editor offers the rest only from `weensy/otp`. */
const EVERYDAY_TOOLKIT = `export { supervisor, supervisorChild, workerChild } from "./otp/index.js";
export type { Child, Supervisor } from "./otp/index.js";`

/** Names each import as Node would, so that the declarations hold under any `moduleResolution`. */
function withEndings(path, text) {
    return text.replace(/(from |import\(|import )"(\.[^"]*)"/g, (_, keyword, specifier) => {
        const isFile = ts.sys.fileExists(`${join(path.replace(OUTPUT, ROOT), "..", specifier)}.ts`)
        return `${keyword}"${specifier}${isFile ? "" : "/index"}.js"`
    })
}

function declare(configFile, entries) {
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} }
    const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(join(ROOT, configFile), {}, host)
    const roots = [...entries.map(file => join(ROOT, file)), ...fileNames.filter(file => file.endsWith(".d.ts"))]
    const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, stripInternal: true }
    ts.createProgram(roots, { ...options, ...emitting, rootDir: ROOT, outDir: OUTPUT }).emit(
        undefined,
        (path, text) => {
            if (!path.includes("/.weensy/")) ts.sys.writeFile(path, withEndings(join(path), text))
        },
    )
}

const { writePlatformTypes } = await importBuilt("tools/compile/platform-types")
const sources = [...FIRMWARE_ENTRIES.map(file => join(ROOT, file)), ...sourcesIn(["src", "sim", "tools", "support"])]
await unlessCurrent("types", [join(ROOT, "scripts/declarations.js"), ...sources], () => {
    rmSync(OUTPUT, { recursive: true, force: true })
    writePlatformTypes(ROOT)
    declare("src/tsconfig.json", FIRMWARE_ENTRIES)
    declare("tsconfig.json", ["sim/index.ts"])
    const whole = readFileSync(join(OUTPUT, "src/index.d.ts"), "utf8")
    writeFileSync(join(OUTPUT, "src/everyday.d.ts"), whole.replace('export * from "./otp/index.js";', EVERYDAY_TOOLKIT))
})
