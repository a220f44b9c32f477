// Only in the build's trial: tells the host what a `@baked` function is asked and gives (sim/trial/baking.ts).

/** `fillRandom` is the one native that hands the host a buffer. */
function tellHost(text: string): void {
    ;(Buffer.from(text) as Buffer & { fillRandom(): void }).fillRandom()
}

export function reportBaking(key: string, index?: number): void {
    tellHost(`~baking ${index ?? "only"} ${key}`)
}

export function reportBaked(key: string, text: string): string {
    tellHost(`~baked ${text?.length ? "text" : "none"} ${key}`)
    if (text?.length) tellHost(text)
    return text
}
