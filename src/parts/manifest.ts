// The build runs the declarations once, and leaves out the code for all that they do not use. This tells it of each
// declaration, and on a board it makes sure that none arrives which the build did not see.
import { raiseAlert } from "./alerts"
import { haltOutputs } from "./limits"
import { report } from "./report"

/** What the build's run has found. A board has the texts themselves in place of the functions that read it. */
export interface Surveyed {
    outlines: string[]
    /** Each between spaces. */
    absentOptions: string
}

let onDeclaration: (options: object, outline: string | undefined) => void
let surveyed: Surveyed
let declaredCount = 0
let hasBooted: boolean

/** For the build's run. A declaration that comes after the boot has no outline. */
export function watchDeclarations(watcher: typeof onDeclaration): void {
    onDeclaration = watcher
}

export function endSurvey(found: Surveyed): void {
    surveyed = found
}

export function noteBoot(): void {
    hasBooted = true
}

/** @manifest */
function hasManifest(): boolean {
    return !!surveyed
}

/** @manifest */
function expectedOutline(index: number): string {
    return surveyed?.outlines[index] ?? ""
}

/** @manifest */
function absentOptions(): string {
    return surveyed?.absentOptions ?? ""
}

/** Every object of a `@manifest` interface must pass through here, and all else that a `@manifest` function counts. */
export function noteDeclaration(name: string, options: object): void {
    let outline = name
    for (const key of Object.keys(options)) {
        const value = (options as Record<string, unknown>)[key]
        if (value === undefined) continue
        outline += ` ${key}:${Array.isArray(value) ? (value as unknown[]).length : typeof value}`
        if (hasBooted && absentOptions().includes(` ${key} `)) refuse(name)
    }
    if (onDeclaration) onDeclaration(options, hasBooted ? undefined : outline)
    if (hasManifest() && !hasBooted && outline !== expectedOutline(declaredCount++)) refuse(name)
}

function refuse(name: string): void {
    const text = `${name} is not declared as it was in the build, which may have left out its code, so no output is driven; declare the same things at every boot`
    haltOutputs()
    report("refused", text)
    raiseAlert("build", text)
}
