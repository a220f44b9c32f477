// The part of each discovery message that is the same at every boot. A board carries the texts, and not their making.
import { boardId, toJson, topicLevel } from "../../text"
import { describeEntity, Entity, forEachEntity } from "./entities"
import { markedNode, markedStatus, markedTopic } from "./id-mark"

export const NO_ENTITY = "-"

/** Four repeats of a state. The broker cannot say that a board is gone if it went down with it. */
const EXPIRE_SECONDS = 120

export function nodeId(): string {
    return `weensy_${boardId()}`
}

/**
 * An entity's topic below the prefix, and then its JSON. Empty after the last.
 * @manifest
 */
export function discoveryText(index: number): string {
    let text = ""
    let count = 0
    forEachEntity((level, subject) => {
        if (count++ !== index) return
        const entity = describeEntity(level, subject)
        text = entity ? textOf(entity, level, subject.name) : NO_ENTITY
    })
    return text
}

function textOf({ component, config }: Entity, level: string, name: string): string {
    const objectId = `${level}_${topicLevel(name, "_")}`
    const topic = markedTopic(level, name)
    config["unique_id"] = `${markedNode()}_${objectId}`
    if (component !== "climate" && component !== "button") config["state_topic"] = topic
    if (["select", "number", "switch", "button"].includes(component)) config["command_topic"] = `${topic}/set`
    if (component === "sensor" || component === "binary_sensor") config["expire_after"] = EXPIRE_SECONDS
    if (level === "sensor" || level === "need" || level === "wifi") {
        config["availability"] = [{ topic: markedStatus() }, { topic: `${topic}/status` }]
        config["availability_mode"] = "all"
    } else config["availability_topic"] = markedStatus()
    config["origin"] = { name: "weensy" }
    return `${component}/${markedNode()}/${objectId}/config${toJson(config)}`
}
