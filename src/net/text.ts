import * as ds from "@devicescript/core"
import { jsonBytes } from "../store/json"

let ownId: string

/** The board's own id. It is fixed in the chip, so it lasts through power cuts and new firmware. */
export function boardId(): string {
    if (!ownId) ownId = ds.deviceIdentifier("self")
    return ownId
}

export function boardTopic(rest: string): string {
    return `weensy/${boardId()}/${rest}`
}

/** A user's name as one level of a topic: any byte but a letter, a digit, `-` or `_` becomes `escape` and its hex. */
export function topicLevel(name: string, escape: string): string {
    const bytes = Buffer.from(name)
    let level = ""
    for (let index = 0; index < bytes.length; index++) {
        const code = bytes[index]
        const letter = code | 32
        const isPlain = (letter >= 97 && letter <= 122) || (code >= 48 && code <= 57) || code === 45 || code === 95
        level += isPlain ? String.fromCharCode(code) : escape + Buffer.from([code]).toString("hex")
    }
    return level
}

export function toJson(value: unknown): string {
    const json = JSON.stringify(value)
    return json.includes("\\u00") ? jsonBytes(json).toString() : json
}

export function hashOf(text: string): number {
    let hash = 0
    for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 131) + text.charCodeAt(at)) | 0
    return hash
}
