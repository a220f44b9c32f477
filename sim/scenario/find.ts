import { readdirSync, statSync } from "node:fs"
import { join } from "node:path"
import { InputError } from "../../support/input-error"

export const SCENARIO_FOLDER = "scenarios"

function isFolder(path: string): boolean {
    try {
        return statSync(path).isDirectory()
    } catch {
        return false
    }
}

function yamlFilesIn(folder: string): string[] {
    return readdirSync(folder, { withFileTypes: true })
        .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
        .sort((a, b) => a.name.localeCompare(b.name, "en"))
        .flatMap(entry => {
            const path = join(folder, entry.name)
            return entry.isDirectory() ? yamlFilesIn(path) : /\.ya?ml$/i.test(path) ? [path] : []
        })
}

/** The files named, and the YAML files in and under the folders named. With no paths, the project's scenarios. */
export function findScenarios(paths: string[]): string[] {
    if (paths.length === 0 && !isFolder(SCENARIO_FOLDER)) {
        throw new InputError(`there is no "${SCENARIO_FOLDER}" folder here; make one, or name a scenario's file`)
    }
    const files = (paths.length > 0 ? paths : [SCENARIO_FOLDER]).flatMap(path => {
        if (!isFolder(path)) return [path]
        const found = yamlFilesIn(path)
        if (found.length === 0) throw new InputError("no scenario (.yaml) in this folder", { file: path })
        return found
    })
    return [...new Set(files)]
}
