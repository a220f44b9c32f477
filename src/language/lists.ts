// How a board reads a list of texts from the manifest. A buffer takes no code, however long.

/** `list` is as `packed` in tools/compile/optimize/manifest.ts makes it. Empty past the end. */
export function listItem(list: Buffer, index: number): string {
    const at = 4 * index
    if (!(at >= 0 && at + 4 < list.getAt(0, "u32"))) return ""
    return list.slice(list.getAt(at, "u32"), list.getAt(at + 4, "u32")).toString()
}
