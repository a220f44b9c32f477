// The stock compiler is 14 MB of JavaScript. V8 can keep what it has made of that, which saves a second of each build.
import { existsSync, readFileSync } from "node:fs"
import { Script } from "node:vm"
import { saveIfPossible } from "./cache"

export class CachedScript {
    private readonly script: Script
    private isKept: boolean

    /** V8 refuses the file if it is from another version, or for a source of another length. */
    constructor(
        source: string,
        private readonly file: string,
    ) {
        const cachedData = existsSync(file) ? readFileSync(file) : undefined
        this.script = new Script(source, { cachedData })
        this.isKept = cachedData !== undefined && !this.script.cachedDataRejected
    }

    run(): unknown {
        return this.script.runInThisContext()
    }

    keep(): void {
        if (!this.isKept) saveIfPossible(this.file, this.script.createCachedData())
        this.isKept = true
    }
}
