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
