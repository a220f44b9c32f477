// Only in the build's trial: tells the host what a `@baked` function is asked and gives (sim/trial/baking.ts).

/** `fillRandom` is the one native that hands the host a buffer. */
function tellHost(text: string): void {
    ;(Buffer.from(text) as Buffer & { fillRandom(): void }).fillRandom()
}

export function reportBaking(key: string, index?: number): void {
    tellHost(`~baking ${index ?? "only"} ${key}`)
}

export function reportBaked(key: string, result: string | boolean): string | boolean {
    const text = typeof result === "string" ? result : result ? "yes" : ""
    tellHost(`~baked ${text ? "text" : "none"} ${key}`)
    if (text) tellHost(text)
    return result
}
