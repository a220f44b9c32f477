// The build's trial tells the host what a `@baked` function is asked and gives (sim/trial/baking.ts); a board reads it back.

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

/** `list` is as `packedList` in tools/compile/language/baking.ts makes it. A buffer takes no code, however long. */
export function bakedItem(list: Buffer, index: number): string {
    const at = 4 * index
    if (!(at >= 0 && at + 4 < list.getAt(0, "u32"))) return ""
    return list.slice(list.getAt(at, "u32"), list.getAt(at + 4, "u32")).toString()
}
