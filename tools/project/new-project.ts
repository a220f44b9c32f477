import {
    appendFileSync,
    cpSync,
    existsSync,
    mkdirSync,
    readdirSync,
    readFileSync,
    statSync,
    writeFileSync,
} from "node:fs"
import { basename, dirname, join, relative, resolve } from "node:path"
import { InputError } from "../../support/input-error"
import { packageRoot } from "../compile/compile"
import { writePlatformTypes } from "../compile/platform-types"
import { boardFiles } from "./new-board"
import { originOf } from "./origin"
import { recipeFolder } from "./recipes"

/** What every project has. */
const COMMON = join(packageRoot, "templates/common")
const README_ENDING = join(packageRoot, "templates/readme-ending.md")
const PLANT = join(packageRoot, "templates/project")
/** npm leaves a .gitignore out of a package, and tools would obey a tsconfig.json where it lies. */
const RENAMED: Record<string, string> = { gitignore: ".gitignore", "tsconfig.template.json": "tsconfig.json" }

function manifest(folder: string): object {
    const name = basename(folder)
        .toLowerCase()
        .replace(/[^a-z0-9._-]+/g, "-")
        .replace(/^[._-]+/, "")
    return {
        name: name === "" || name === "weensy" ? "firmware" : name,
        version: "0.1.0",
        private: true,
        type: "module",
        scripts: { prepare: "weensy types", test: "weensy test", build: "weensy build" },
        dependencies: { weensy: originOf(packageRoot) },
    }
}

/** Without what a run in that folder has left there, such as builds and Wi-Fi settings. */
function filesIn(source: string): { from: string; to: string }[] {
    return readdirSync(source, { recursive: true, withFileTypes: true })
        .filter(entry => entry.isFile())
        .map(entry => relative(source, join(entry.parentPath, entry.name)))
        .filter(file => !file.startsWith(".") && !file.startsWith("node_modules"))
        .map(file => ({ from: join(source, file), to: RENAMED[file] ?? file }))
}

/**
 * Makes a working project: a recipe's, or else one that waters a plant. With `board`, it is for that board alone. It
 * overwrites nothing.
 */
export function createProject(given: string, recipe?: string, board?: string): void {
    const source = recipe === undefined ? PLANT : recipeFolder(recipe)
    const written = boardFiles(source, recipe, board)
    const isKept = ({ to }: { to: string }): boolean => board === undefined || dirname(to) !== "boards"
    const files = [COMMON, source].flatMap(filesIn).filter(isKept)
    const folder = resolve(given)
    if (existsSync(folder) && !statSync(folder).isDirectory()) {
        throw new InputError("is a file; name a folder", { file: given })
    }
    const taken = [...new Set(["package.json", ...files.map(({ to }) => to), ...Object.keys(written)])].filter(file =>
        existsSync(join(folder, file)),
    )
    if (taken.length > 0) throw new InputError(`already has ${taken.join(", ")}; name a new folder`, { file: given })

    try {
        for (const { from, to } of files) cpSync(from, join(folder, to))
        mkdirSync(join(folder, "boards"), { recursive: true })
        for (const [file, text] of Object.entries(written)) writeFileSync(join(folder, file), text)
        const ending = readFileSync(README_ENDING, "utf8").replaceAll("--board pico", `--board ${board ?? "pico"}`)
        appendFileSync(join(folder, "README.md"), `\n${ending}`)
        writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest(folder), null, 2)}\n`)
        writePlatformTypes(folder)
    } catch (error) {
        throw new InputError(`cannot be written (${(error as NodeJS.ErrnoException).code})`, { file: given })
    }
}
