// The host's side of src/language/baking.ts: keeps what `@baked` functions return in the build's trials.
import { InputError } from "../../support/input-error"
import { itemKey } from "../../tools/compile/language/baking"

const REPORT = /^~(baking|baked) (\S+) (.*)$/

export class Baking {
    private readonly texts = new Map<string, string>()
    private readonly lists = new Set<string>()
    private readonly askedIndex = new Map<string, number>()
    private readonly unsteady = new Set<string>()
    /** The function whose text the next call brings. */
    private awaited?: string

    readonly onHostCall = (bytes: Uint8Array): boolean => {
        const text = Buffer.from(bytes).toString()
        if (this.awaited !== undefined) {
            this.keep(this.awaited, text)
            this.awaited = undefined
            return true
        }
        const [, step, detail, key] = REPORT.exec(text) ?? []
        if (step === "baking") {
            if (detail !== "only") this.lists.add(key)
            this.askedIndex.set(key, detail === "only" ? 0 : Number(detail))
        } else if (detail === "text") this.awaited = key
        else if (step) this.keep(key, "")
        return step !== undefined
    }

    /** For the compiler. A function that was not called, or a list that was not read to its end, stays code. */
    baked(): Record<string, string> {
        const [unsteady] = this.unsteady
        if (unsteady) throw new InputError(`${unsteady} is @baked, but its text differs between calls or boards`)
        const items = [...this.askedIndex.keys()].flatMap(key => this.wholeItems(key))
        return Object.fromEntries(items)
    }

    private wholeItems(key: string): [string, string][] {
        const items: [string, string][] = []
        for (let index = 0; ; index++) {
            const text = this.texts.get(itemKey(key, index))
            if (text === undefined) return []
            items.push([itemKey(key, index), text])
            if (text === "" || !this.lists.has(key)) return items
        }
    }

    private keep(key: string, text: string): void {
        const item = itemKey(key, this.askedIndex.get(key)!)
        if ((this.texts.get(item) ?? text) !== text) this.unsteady.add(key)
        this.texts.set(item, text)
    }
}
