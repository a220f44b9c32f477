const BACKSLASH = 0x5c
const LETTER_U = 0x75

/** JSON as UTF-8. The desktop VM escapes each byte of a non-ASCII letter on its own, which would not read back. */
export function jsonBytes(json: string): Buffer {
    const bytes = Buffer.from(json)
    if (JSON.stringify("°").length === 3) return bytes
    let length = 0
    for (let at = 0; at < bytes.length; at++) {
        let byte = bytes[at]
        if (byte === BACKSLASH) {
            const escaped =
                bytes[at + 1] === LETTER_U ? Buffer.from(bytes.slice(at + 4, at + 6).toString(), "hex")[0] : 0
            if (escaped >= 0x80) {
                byte = escaped
                at += 5
            } else {
                bytes[length++] = byte
                byte = bytes[++at]
            }
        }
        bytes[length++] = byte
    }
    return bytes.slice(0, length)
}

/** Stands for an `undefined` while the text is parsed. */
const GAP = "\u0001"

/** The VM writes an `undefined` in an array as that word, which is no JSON. As `null`, it would come back to count as 0. */
export function parseWithGaps(text: string): unknown {
    let json = ""
    let isInString = false
    for (let at = 0; at < text.length; at++) {
        let piece = text[at]
        if (piece === "\\") piece += text[++at]
        else if (piece === '"') isInString = !isInString
        else if (piece === "u" && !isInString && text[at + 1] === "n") {
            piece = JSON.stringify(GAP)
            at += "ndefined".length
        }
        json += piece
    }
    const value: unknown = JSON.parse(json)
    return json === text ? value : reopenGaps(value)
}

function reopenGaps(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(reopenGaps)
    if (typeof value === "object" && value !== null) {
        const fields = value as Record<string, unknown>
        for (const key of Object.keys(fields)) fields[key] = reopenGaps(fields[key])
    }
    return value === GAP ? undefined : value
}
