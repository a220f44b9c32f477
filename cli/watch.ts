// `weensy test --watch`: one process for every run, so that the compiler is loaded and warm.
import { resolve, sep } from "node:path"
import { watch } from "chokidar"
import { forgetModules } from "../sim/scenario/load-module"
import { InputError } from "../support/input-error"
import { Terminal } from "../support/terminal"

/** An editor may save in several steps. */
const SETTLE_MS = 50
const WATCHED = /\.(ts|[cm]?js|json|ya?ml|csv|tsv|txt|epw)$/i

function isIgnored(path: string, root: string): boolean {
    return resolve(path)
        .slice(root.length)
        .split(sep)
        .some(name => name === "node_modules" || name.startsWith("."))
}

/** Runs now, and again after each change to the project or to a file that `run` names, until it is interrupted. */
export async function runAtEachChange(run: (alsoWatch: (files: string[]) => void) => Promise<unknown>): Promise<never> {
    const terminal = new Terminal()
    const root = process.cwd()
    const isInside = (path: string): boolean => resolve(path).startsWith(root + sep)
    const watcher = watch(root, { ignoreInitial: true, ignored: path => isInside(path) && isIgnored(path, root) })
    await new Promise<void>(ready => watcher.on("ready", ready))
    const expectChange = (): Promise<void> =>
        new Promise(done => {
            const hear = (_event: string, path: string): void => {
                if (!WATCHED.test(path)) return
                watcher.off("all", hear)
                setTimeout(done, SETTLE_MS)
            }
            watcher.on("all", hear)
        })
    for (;;) {
        const changed = expectChange()
        try {
            await run(files => watcher.add(files.filter(file => !isInside(file))))
        } catch (error) {
            if (!(error instanceof InputError)) throw error
            error.message.split("\n").forEach(line => terminal.note(line))
        }
        terminal.print("Waiting for a change. Ctrl-C ends.")
        await changed
        forgetModules()
        terminal.print("")
    }
}
