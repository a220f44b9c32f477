// Only in the build's trial: tells the host what a `@baked` function has returned (sim/trial/baking.ts).

/** `fillRandom` is the one native that hands the host a buffer. */
function tellHost(text: string): void {
    ;(Buffer.from(text) as Buffer & { fillRandom(): void }).fillRandom()
}

export function reportBaked(key: string, text: string): string {
    tellHost("~baked " + key)
    tellHost(text)
    return text
}
