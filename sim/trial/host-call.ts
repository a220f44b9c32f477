// The host's side of `ask` in src/testing/host.ts.

const MARK = "~ask"

/** The VM escapes each byte of a non-ASCII letter on its own. */
function asUtf8(_key: string, value: unknown): unknown {
    return typeof value === "string" ? Buffer.from(value, "latin1").toString() : value
}

/** What the program asks, if these bytes are a question. */
export function requestIn(bytes: Uint8Array): unknown[] | undefined {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    if (buffer.toString("latin1", 0, MARK.length) !== MARK) return undefined
    return JSON.parse(buffer.toString("latin1", MARK.length, buffer.indexOf(0)), asUtf8) as unknown[]
}

export function putAnswer(bytes: Uint8Array, answer: unknown): void {
    bytes.fill(0).set(Buffer.from(JSON.stringify(answer === undefined ? [] : [answer])))
}
