export interface HeapUse {
    sensorCount: number
    outputCount: number
    /** Its live data, where that is known. */
    neededBytes?: number
}

function kilobytes(bytes: number): string {
    return `${Math.round(bytes / 1024)} KB`
}

/** For a firmware whose heap runs out. */
export function heapAdvice(heapBytes: number, { sensorCount, outputCount, neededBytes }: HeapUse): string {
    const need = neededBytes ? `, as it keeps ${kilobytes(neededBytes)} and needs a quarter free to work in` : ""
    return [
        `the firmware runs out of heap: it does not fit in the ${kilobytes(heapBytes)} that a board has${need}.`,
        `It has ${sensorCount} sensors and ${outputCount} outputs. Each takes 1 to 2 KB, as each rule, need and action does,`,
        "and your own long lists, texts and buffers add to that. Declare fewer, or share them between two boards",
    ].join(" ")
}
