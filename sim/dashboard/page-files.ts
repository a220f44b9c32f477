// The page's files by the names that it asks for. Nothing else on disk can be served.
import { readdirSync, readFileSync } from "node:fs"
import { createRequire } from "node:module"
import { fileURLToPath } from "node:url"
import { buildSync } from "esbuild"

const FOLDER = new URL("./page/", import.meta.url)

let script: string | undefined

/** The page's modules as one script, which has no "</script" in it. */
function bundle(): string {
    const entryPoints = [fileURLToPath(new URL("main.ts", FOLDER))]
    const options = {
        entryPoints,
        bundle: true,
        format: "esm",
        tsconfigRaw: {},
        absWorkingDir: fileURLToPath(FOLDER),
    } as const
    return (script ??= buildSync({ ...options, write: false }).outputFiles[0].text)
}

export function readPageFiles(): Map<string, string> {
    const { resolve } = createRequire(import.meta.url)
    const places: [string, string | URL][] = [
        ...readdirSync(FOLDER)
            .filter(name => /^[\w-]+\.(html|css|svg)$/.test(name))
            .map((name): [string, URL] => [name, new URL(name, FOLDER)]),
        ["uplot.js", resolve("uplot/dist/uPlot.iife.min.js")],
        ["uplot.css", resolve("uplot/dist/uPlot.min.css")],
    ]
    return new Map(places.map(([name, place]) => [name, readFileSync(place, "utf8")])).set("main.js", bundle())
}
