// What a person has yet to be told, and in which order. No fault, however it comes and goes, makes a flood of it.
import * as ds from "@devicescript/core"
import { remove } from "../../kernel/scheduler"
import type { Alert, Urgency } from "../../parts/alerts"
import type { Restarts } from "./restarts"

export interface Message {
    event: "raised" | "cleared" | "back"
    name: string
    text: string
    urgency?: Urgency
    /** When it happened. */
    atMs: number
    /** It has ended before it could be told. */
    isOver?: boolean
    story?: Story
}

/** One alert, through all its comings and goings. */
interface Story {
    alert: Alert
    urgency?: Urgency
    raisedMs: number
    /** Undefined while it stands. */
    endedMs?: number
    /** The alert as the person knows it, until they are told of its end. */
    told?: Alert
    /** The person has heard how it ended. It is kept only in case it comes back. */
    isClosed?: boolean
    /** New words on an alert that stands wait until then. */
    repeatAtMs: number
    /** How long it must stay away before its end is told. */
    proofMs: number
}

const MOST_STORIES = 16
const REPEAT_MS = 10 * 60_000
/** The proof for an alert that has come back. It doubles at each return. */
const FIRST_PROOF_MS = 10 * 60_000
const LONGEST_PROOF_MS = 2 * 3_600_000
/** An alert that was away for this long is a new one. */
const FORGET_MS = 6 * 3_600_000
/** One message is earned in this time: 48 a day. */
const EARN_MS = 30 * 60_000
/** How many messages may be sent ahead of that, by rank, so that lesser news leaves room for what is critical. */
const CREDIT = [12, 16, 24]

/** 2 wakes a person, 1 rings, and 0 is quiet. */
export function rankOf({ event, urgency, isOver }: Message): number {
    if (event !== "raised" || urgency === "reminder") return 0
    return urgency === "critical" && !isOver ? 2 : 1
}

/** @devsWhenUsed */
export class News {
    private readonly stories: Story[]
    /** When all that was sent will have been earned. */
    private earnedAtMs: number
    /** That the board is back, until that has been told. */
    back: Message

    constructor(private readonly restarts: Restarts) {
        this.stories = []
        this.earnedAtMs = 0
    }

    noteRaised(alert: Alert, urgency?: Urgency): void {
        let story = this.storyOf(alert)
        if (!story) {
            const stories = this.stories
            const dropped = stories.find(each => each.isClosed) ?? stories.find(each => each.endedMs !== undefined)
            if (stories.length >= MOST_STORIES) remove(stories, dropped)
            stories.push((story = { alert, raisedMs: 0, repeatAtMs: 0, proofMs: 0 }))
        }
        if (story.endedMs !== undefined) {
            const proofMs = Math.min(Math.max(2 * story.proofMs, FIRST_PROOF_MS), LONGEST_PROOF_MS)
            if (story.isClosed) story.proofMs = ds.millis() - story.endedMs < FORGET_MS ? proofMs : 0
            // The person still takes it to stand, so it is news only if it has become critical.
            if (story.told && (urgency !== "critical" || story.urgency === urgency)) story.told = alert
        }
        story.alert = alert
        story.urgency = urgency
        story.raisedMs = ds.millis()
        story.endedMs = story.isClosed = undefined
    }

    noteCleared(alert: Alert): void {
        const story = this.storyOf(alert)
        if (story) story.endedMs = ds.millis()
    }

    /** The oldest of the most urgent, if any may be sent now. */
    next(): Message | undefined {
        let first = this.restarts.isHushed() ? undefined : this.back
        for (const story of this.stories) {
            const message = this.messageOn(story)
            if (message && (!first || rankOf(message) > rankOf(first))) first = message
        }
        return first && this.earnedAtMs - ds.millis() < EARN_MS * CREDIT[rankOf(first)] ? first : undefined
    }

    /** `alert` is that of its story as the message was made. The story may have gone on while that was under way. */
    noteTold(message: Message, alert: Alert): void {
        const story = message.story
        this.earnedAtMs = Math.max(this.earnedAtMs, ds.millis()) + EARN_MS
        if (!story) {
            this.back = undefined
            return
        }
        const hasEnded = message.event === "cleared" || message.isOver
        story.told = hasEnded ? undefined : alert
        story.isClosed = hasEnded && story.alert === alert
        story.repeatAtMs = ds.millis() + REPEAT_MS
        this.restarts.noteTold(alert, !hasEnded)
    }

    private messageOn(story: Story): Message | undefined {
        const { alert, told, endedMs, urgency } = story
        const isOver = endedMs !== undefined
        if (story.isClosed) return undefined
        if (isOver) {
            if (ds.millis() < endedMs + story.proofMs || this.restarts.isHushed()) return undefined
        } else if (told ? told === alert || ds.millis() < story.repeatAtMs : this.restarts.hushes(alert))
            return undefined
        const { name, text } = alert
        if (isOver && told) return { event: "cleared", name, text, urgency, atMs: endedMs, story }
        return { event: "raised", name, text, urgency, atMs: story.raisedMs, isOver, story }
    }

    private storyOf({ name, topic }: Alert): Story | undefined {
        return this.stories.find(story => story.alert.name === name && story.alert.topic === topic)
    }
}
