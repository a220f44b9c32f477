// A name that one actor in the whole scope holds. Only its holder knows of it, and answers when asked.
import * as ds from "@devicescript/core"
import { Actor } from "../../kernel/actor"
import { DEFAULT_CALL_TIMEOUT_MS } from "../../kernel/wait"
import { DownError, RefusedError, TimeoutError } from "../../kernel/errors"
import { Reply } from "../../kernel/wait"
import { publish, stopListening } from "../mqtt/client"
import { watchConnection } from "../mqtt/connection"
import { Subscription, subscriptions } from "../mqtt/subscriptions"
import { countDroppedIn, networkStatus } from "../status"
import { boardId } from "../text"
import { Codec, decodeOrThrow } from "./codec"
import { answer, listenersOn, listenForEnvelopes, postLocally, seal } from "./envelope"
import { ask, DEFAULT_ASK_MS, Member, Question } from "./questions"

/** How the requests to a name, its answers, and what its holder says of itself, cross between boards. */
export interface NameCodecs<Request, Answer, Meta> {
    message: Codec<Request>
    /** Without it a call gives undefined, once the holder has replied. */
    answer?: Codec<Answer>
    meta?: Codec<Meta>
}

/** What an actor gives when it claims a name. */
export interface Registration<Request, Answer, Meta, Message> {
    /** What a look-up gives. */
    meta?: Meta
    /** Makes the actor's own message. After a `send`, nobody waits for the reply. */
    receive: (request: Request, reply: Reply<Answer>) => Message
    /** Makes the message that tells the actor that another board has won the name. It overtakes the mailbox. */
    lost: (winnerBoard: string) => Message
}

interface Holding extends Subscription {
    claim?(): void
}

/** Two claims also meet when bridged brokers find each other again, which no board notices, so claims are repeated. */
const CLAIM_PERIOD_MS = 25_000

/** Undefined until the first registration. */
let claimedAtMs: number

function claimAll(isNewConnection: boolean): void {
    if (!isNewConnection && ds.millis() - claimedAtMs < CLAIM_PERIOD_MS) return
    claimedAtMs = ds.millis()
    for (const holding of subscriptions() as Holding[]) if (holding.claim) holding.claim()
}

/** The VM's `<` reads strings as numbers. */
function isLower(board: string, other: string): boolean {
    let index = 0
    while (index < board.length && board[index] === other[index]) index++
    return board.charCodeAt(index) < other.charCodeAt(index)
}

/**
 * A name that one actor among all the boards holds, and by which the others reach it.
 * @devsWhenUsed
 */
export class ClusterName<Request, Answer, Meta> {
    constructor(
        readonly name: string,
        private readonly topic: string,
        private readonly codecs: NameCodecs<Request, Answer, Meta>,
    ) {}

    /**
     * Gives a running actor the name until it ends; false if the name is taken. Offline it cannot know, and succeeds.
     * When two claims meet, the board with the lower id keeps the name.
     */
    async register<State, Message>(
        holder: Actor<State, Message>,
        registration: Registration<Request, Answer, Meta, Message>,
    ): Promise<boolean> {
        const { topic, codecs } = this
        const meta = codecs.meta?.encode(registration.meta)
        const claim = seal(topic, "claim", 0, meta)
        if (!claim) throw new RefusedError(`${this.name}: the metadata is too large`)
        // With no codec, so that a holder whose metadata this firmware cannot read still counts.
        const question: Question<Meta> = { codec: undefined, wanted: 1, answers: [] }
        await ask(topic, "who", null, question, DEFAULT_ASK_MS)
        if (question.answers.length || listenersOn(topic).length > 0) return false

        const holding: Holding = listenForEnvelopes(topic, holder, (kind, board, reference, body) => {
            if (kind === "who") answer(board, "answer", reference, meta)
            else if (kind === "claim" && isLower(boardId(), board)) holding.claim()
            else if (kind === "claim") {
                stopListening(holding)
                holder.sendAfter(0, registration.lost(board))
            } else if (kind === "send" || kind === "call") {
                const reply: Reply<Answer> = {
                    send: value => kind === "call" && answer(board, "answer", reference, codecs.answer?.encode(value)),
                }
                try {
                    const message = registration.receive(decodeOrThrow(codecs.message, body), reply)
                    if (!holder.send(message)) throw new RefusedError("mailbox full")
                } catch (thrown) {
                    countDroppedIn()
                    const why = thrown instanceof RefusedError ? "mailbox full" : "the message does not decode"
                    if (kind === "call") answer(board, "refused", reference, why)
                }
            } else countDroppedIn()
        })
        holding.claim = () => networkStatus().isOnline && publish(topic, claim)
        holding.claim()
        if (claimedAtMs === undefined) watchConnection(claimAll)
        claimedAtMs = claimedAtMs ?? ds.millis()
        return true
    }

    /** Gives the name up, if an actor on this board holds it. */
    unregister(): void {
        for (const holding of listenersOn(this.topic)) stopListening(holding)
    }

    /** Undefined when no holder answers in time (default 1,000 ms), and at once when offline. */
    async lookup(timeoutMs?: number): Promise<Member<Meta> | undefined> {
        const question: Question<Meta> = { codec: this.codecs.meta, wanted: 1, answers: [] }
        await ask(this.topic, "who", null, question, timeoutMs ?? DEFAULT_ASK_MS)
        return question.answers[0]
    }

    /** Never waits, and delivers at most once. False when it did not even leave: offline, no room, or too large. */
    send(request: Request): boolean {
        const envelope = seal(this.topic, "send", 0, this.codecs.message.encode(request))
        return !!envelope && (postLocally(this.topic, envelope) || publish(this.topic, envelope))
    }

    /** Throws DownError when offline, RefusedError when it was not handled, and else TimeoutError, also with no holder. */
    async call(request: Request, timeoutMs?: number): Promise<Answer> {
        const question: Question<Answer> = { codec: this.codecs.answer, wanted: 1, answers: [] }
        const body = this.codecs.message.encode(request)
        await ask(this.topic, "call", body, question, timeoutMs ?? DEFAULT_CALL_TIMEOUT_MS)
        if (question.answers.length) return question.answers[0].meta
        if (question.refusal) throw new RefusedError(`${this.name}: ${question.refusal}`)
        if (question.wait) throw new TimeoutError(`${this.name} did not answer in time`)
        if (networkStatus().isOnline) throw new RefusedError(`${this.name}: outbox full`)
        throw new DownError(`${this.name} is out of reach: the link is down`)
    }
}
