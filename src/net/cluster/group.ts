// Groups and topics: any number of actors, on any boards, that all get what is broadcast.
import { Actor } from "../../kernel/actor"
import { Process } from "../../kernel/process"
import { publish, stopListening } from "../mqtt/client"
import { countDroppedIn } from "../status"
import { Codec, decodeOrThrow } from "./codec"
import { answer, listenersOn, listenForEnvelopes, postLocally, seal } from "./envelope"
import { ask, DEFAULT_ASK_MS, Member, Question } from "./questions"

/** How a group's broadcasts, and what its members say of themselves, cross between boards. */
export interface GroupCodecs<Broadcast, Meta> {
    message: Codec<Broadcast>
    meta?: Codec<Meta>
}

/** What an actor gives when it joins a group. */
export interface Membership<Broadcast, Meta, Message> {
    /** What the list of members gives. */
    meta?: Meta
    /** Makes the actor's own message. */
    receive: (broadcast: Broadcast) => Message
}

/** A member in a list takes about 100 bytes of heap, and its metadata. */
const DEFAULT_MOST_MEMBERS = 64

function leave(topic: string, member: Process): void {
    for (const listener of listenersOn(topic)) if (listener.owner === member) stopListening(listener)
}

function join<State, Message, T>(
    topic: string,
    codec: Codec<T>,
    member: Actor<State, Message>,
    wrap: (value: T) => Message,
    meta: unknown,
): void {
    leave(topic, member)
    listenForEnvelopes(topic, member, (kind, board, reference, body) => {
        if (kind === "who") answer(board, "answer", reference, meta)
        else if (kind !== "send" || !member.send(wrap(decodeOrThrow(codec, body)))) countDroppedIn()
    })
}

function broadcast(topic: string, body: unknown): boolean {
    const envelope = seal(topic, "send", 0, body)
    if (!envelope) return false
    postLocally(topic, envelope)
    return publish(topic, envelope)
}

/**
 * Actors on any number of boards, which can be listed and told something all at once.
 * @devsWhenUsed
 */
export class ClusterGroup<Broadcast, Meta> {
    constructor(
        private readonly topic: string,
        private readonly codecs: GroupCodecs<Broadcast, Meta>,
    ) {}

    /** A running actor is a member until it leaves or ends. Joining again replaces its metadata. */
    join<State, Message>(member: Actor<State, Message>, membership: Membership<Broadcast, Meta, Message>): void {
        join(this.topic, this.codecs.message, member, membership.receive, this.codecs.meta?.encode(membership.meta))
    }

    leave(member: Process): void {
        leave(this.topic, member)
    }

    /** Those that answer within `waitMs` (default 1,000), but no more than `most` (default 64). Offline, this board's. */
    async members(waitMs?: number, most?: number): Promise<Member<Meta>[]> {
        const question: Question<Meta> = { codec: this.codecs.meta, wanted: most ?? DEFAULT_MOST_MEMBERS, answers: [] }
        await ask(this.topic, "who", null, question, waitMs ?? DEFAULT_ASK_MS)
        return question.answers
    }

    /** Never waits, and reaches each member at most once. False when it did not leave this board. */
    broadcast(value: Broadcast): boolean {
        return broadcast(this.topic, this.codecs.message.encode(value))
    }
}

/**
 * News that any board can send, and actors on any board can subscribe to.
 * @devsWhenUsed
 */
export class ClusterTopic<T> {
    constructor(
        private readonly topic: string,
        private readonly codec: Codec<T>,
    ) {}

    /** Sends a running actor what `wrap` makes of each value, until it unsubscribes or ends. */
    subscribe<State, Message>(subscriber: Actor<State, Message>, wrap: (value: T) => Message): void {
        join(this.topic, this.codec, subscriber, wrap, null)
    }

    unsubscribe(subscriber: Process): void {
        leave(this.topic, subscriber)
    }

    /** Never waits, and reaches each subscriber at most once. False when it did not leave this board. */
    broadcast(value: T): boolean {
        return broadcast(this.topic, this.codec.encode(value))
    }
}
