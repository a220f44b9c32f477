import { existsSync } from "node:fs"
import { basename, dirname, join, resolve } from "node:path"
import { readIfPresent } from "../compile/cache"

interface Listing {
    dependencies?: Record<string, string>
    devDependencies?: Record<string, string>
    packages?: Record<string, { resolved?: string }>
}

function readListing(path: string): Listing {
    try {
        return JSON.parse(readIfPresent(path) ?? "{}") as Listing
    } catch {
        return {}
    }
}

/**
 * Where this copy of weensy came from, as a dependency: the git URL or the packed file. Where npm kept no record, or
 * the file has gone, it is this copy's own folder. Never a version, as the name on the registry is not ours.
 */
export function originOf(packageFolder: string): string {
    const ownFolder = `file:${packageFolder}`
    if (basename(dirname(packageFolder)) !== "node_modules") return ownFolder
    const host = dirname(dirname(packageFolder))
    const name = basename(packageFolder)
    const manifest = readListing(join(host, "package.json"))
    const locked = readListing(join(host, "node_modules/.package-lock.json")).packages?.[`node_modules/${name}`]

    // What the user typed goes first, because npm records an https URL of a well-known host as ssh.
    for (const source of [manifest.dependencies?.[name], manifest.devDependencies?.[name], locked?.resolved]) {
        if (source?.startsWith("file:")) {
            const path = resolve(host, source.slice("file:".length))
            if (existsSync(path)) return `file:${path}`
        } else if (source && /[:/]/.test(source)) {
            return source
        }
    }
    return ownFolder
}
