// Notices edits to a project's firmware, its settings and its scenario.
import { once } from "node:events"
import { relative, resolve, sep } from "node:path"
import { watch } from "chokidar"
import { CONFIG_FILE } from "../../tools/project/project"

/** An editor saves in several writes, and a formatter follows it. */
const QUIET_MS = 150

export interface Watcher {
    /** Files to watch beside the project's own TypeScript. */
    add(files: string[]): void
    close(): Promise<void>
}

/** It watches every .ts file, and not only those last compiled, as a compile may have failed for want of one. */
export async function watchProject(
    folder: string,
    onEdit: () => void,
    onError: (error: Error) => void,
): Promise<Watcher> {
    const root = resolve(folder)
    const named = new Set([resolve(root, CONFIG_FILE)])
    const isForeign = (path: string): boolean =>
        relative(root, path)
            .split(sep)
            .some(part => part === "node_modules" || /^\.[^.]/.test(part))
    const watcher = watch(root, {
        ignoreInitial: true,
        ignorePermissionErrors: true,
        ignored: (path, stats) => !named.has(path) && (isForeign(path) || (!!stats?.isFile() && !path.endsWith(".ts"))),
    })
    let timer: NodeJS.Timeout | undefined
    watcher.on("all", (_, path) => {
        if (!path.endsWith(".ts") && !named.has(path)) return
        clearTimeout(timer)
        timer = setTimeout(onEdit, QUIET_MS)
    })
    watcher.on("error", error => onError(error as Error))
    await once(watcher, "ready").catch(() => {})
    return {
        add(files) {
            const isCovered = (path: string): boolean =>
                path.endsWith(".ts") && (path.startsWith(root + sep) || path.includes(`${sep}node_modules${sep}`))
            const fresh = files.map(file => resolve(file)).filter(path => !named.has(path) && !isCovered(path))
            for (const path of fresh) named.add(path)
            watcher.add(fresh)
        },
        async close() {
            clearTimeout(timer)
            await watcher.close()
        },
    }
}
