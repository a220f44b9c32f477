import { demand } from "../../kernel/errors"
import { topicLevel } from "../text"
import { Codec } from "./codec"
import { ClusterGroup, ClusterTopic, GroupCodecs } from "./group"
import { ClusterName, NameCodecs } from "./name"
import { listenForAnswers } from "./questions"

/** A topic shares each packet's 512 bytes with the message. */
const LONGEST_NAME_BYTES = 64

function level(name: string): string {
    const escaped = topicLevel(name, "%")
    demand(name && escaped.length <= LONGEST_NAME_BYTES, `"${name}"`, "a name must have 1 to 64 characters")
    return escaped
}

/**
 * Names, groups and topics that boards share. Those of another scope are other ones, whatever they are called.
 * @devsWhenUsed
 */
export class Scope {
    constructor(private readonly prefix: string) {}

    name<Request, Answer = undefined, Meta = undefined>(
        name: string,
        codecs: NameCodecs<Request, Answer, Meta>,
    ): ClusterName<Request, Answer, Meta> {
        return new ClusterName(name, `${this.prefix}/name/${level(name)}`, codecs)
    }

    group<Broadcast, Meta = undefined>(
        name: string,
        codecs: GroupCodecs<Broadcast, Meta>,
    ): ClusterGroup<Broadcast, Meta> {
        return new ClusterGroup(`${this.prefix}/group/${level(name)}`, codecs)
    }

    topic<T>(name: string, codec: Codec<T>): ClusterTopic<T> {
        return new ClusterTopic(`${this.prefix}/topic/${level(name)}`, codec)
    }
}

/** Opens the names, groups and topics that boards share under this name, through their broker. */
export function scope(name: string): Scope {
    listenForAnswers()
    return new Scope(`weensy/scope/${level(name)}`)
}
