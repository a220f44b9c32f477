// A discovery text is made before the board's id is known, with a mark in its place.
import { boardId, topicLevel } from "../../text"

/** DEL, which JSON leaves as it is, and no name has. */
const MARK_BYTE = 0x7f
/** As long as an id, so that it is filled in with no copy: a board's heap has few large pieces. */
const ID_MARK = "\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7f\x7f"

export function markedNode(): string {
    return `weensy_${ID_MARK}`
}

export function markedStatus(): string {
    return `weensy/${ID_MARK}/status`
}

export function markedTopic(level: string, name: string): string {
    return `weensy/${ID_MARK}/${level}/${topicLevel(name, "_")}`
}

export function withId(text: string): Buffer {
    const bytes = Buffer.from(text)
    const id = Buffer.from(boardId())
    for (let at = bytes.indexOf(MARK_BYTE); at >= 0; at = bytes.indexOf(MARK_BYTE, at))
        bytes.blitAt(at, id, 0, id.length)
    return bytes
}
