// The command and `weensy/sim` run as JavaScript from dist/. A packed file has that already. In a clone it is made
// here, whenever the TypeScript has changed, which takes well under a second.
import { createHash } from "node:crypto"
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs"
import { dirname, join, resolve } from "node:path"
import { fileURLToPath, pathToFileURL } from "node:url"

export const ROOT = fileURLToPath(new URL("..", import.meta.url))
const FOLDERS = ["cli", "sim", "support", "tools"]
const OUTPUT = join(ROOT, "dist")
/** Each module takes its source's address for its own, and so finds the same files beside it as the source would. */
const OWN_SOURCE = String.raw`const __sourceUrl = import.meta.url.replace(/^(.*)\/dist\/(.*)\.js$/, "$1/$2.ts");`

export function sourcesIn(folders) {
    return folders.flatMap(folder =>
        readdirSync(join(ROOT, folder), { recursive: true })
            .filter(file => file.endsWith(".ts"))
            .sort()
            .map(file => join(ROOT, folder, file)),
    )
}

/** Whole or not at all, as another process may be starting. */
function write(path, content) {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(`${path}.${process.pid}`, content)
    renameSync(`${path}.${process.pid}`, path)
}

/** Runs `make` unless it has run on these very files. */
export async function unlessCurrent(name, files, make) {
    const stamp = join(OUTPUT, `${name}.stamp`)
    const hash = files.reduce((sum, file) => sum.update(readFileSync(file)), createHash("sha256")).digest("hex")
    if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return
    await make()
    write(stamp, hash)
}

/** Keeps each file a module of its own, and names its imports as Node wants them. */
const fileByFile = {
    name: "file by file",
    setup(build) {
        build.onResolve({ filter: /./ }, ({ kind, path, resolveDir }) => {
            if (kind === "entry-point") return undefined
            if (!path.startsWith(".")) return { path, external: true }
            return {
                path: existsSync(resolve(resolveDir, `${path}.ts`)) ? `${path}.js` : `${path}/index.js`,
                external: true,
            }
        })
    },
}

async function transpile(entryPoints) {
    const { build } = await import("esbuild")
    const { outputFiles } = await build({
        entryPoints,
        outbase: ROOT,
        outdir: OUTPUT,
        bundle: true,
        plugins: [fileByFile],
        format: "esm",
        platform: "node",
        target: "node20",
        tsconfigRaw: {},
        define: { "import.meta.url": "__sourceUrl" },
        banner: { js: OWN_SOURCE },
        write: false,
    })
    for (const { path, contents } of outputFiles) write(path, contents)
}

/** Imports a module by the path of its source from the package's folder, with no ending. */
export async function importBuilt(module) {
    const sources = sourcesIn(FOLDERS)
    await unlessCurrent("code", [fileURLToPath(import.meta.url), ...sources], () => transpile(sources))
    return import(pathToFileURL(join(OUTPUT, `${module}.js`)).href)
}
