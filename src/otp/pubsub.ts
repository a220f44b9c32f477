import { Address } from "../kernel/actor"
import { toError } from "../kernel/errors"
import { remove } from "../kernel/scheduler"
import { requireRunning, tie, Tie, untie } from "./tie"

class Subscription implements Tie {
    constructor(
        private readonly subscriptions: Subscription[],
        readonly topic: unknown,
        readonly subscriber: Address<unknown>,
        readonly toMessage: (value: unknown) => unknown,
    ) {
        subscriptions.push(this)
        tie(subscriber, this)
    }

    cut(): void {
        remove<Subscription>(this.subscriptions, this)
        untie(this.subscriber, this)
    }
}

/**
 * Topics that actors subscribe to. `Topics` gives each topic the type of its values.
 * @devsWhenUsed
 */
export class PubSub<Topics> {
    private readonly subscriptions: Subscription[]

    constructor() {
        this.subscriptions = []
    }

    /**
     * Lasts until the subscriber ends, so subscribe in `init`. A second subscription replaces the first. A throw in
     * `toMessage` crashes the subscriber, not the publisher.
     */
    subscribe<Topic extends keyof Topics, Message>(
        topic: Topic,
        subscriber: Address<Message>,
        toMessage: (value: Topics[Topic]) => Message,
    ): void {
        requireRunning(subscriber)
        this.unsubscribe(topic, subscriber)
        new Subscription(
            this.subscriptions,
            topic,
            subscriber as Address<unknown>,
            toMessage as (value: unknown) => unknown,
        )
    }

    /** False if it was not subscribed. */
    unsubscribe<Message>(topic: keyof Topics, subscriber: Address<Message>): boolean {
        for (const subscription of this.subscriptions) {
            if (subscription.topic !== topic || subscription.subscriber !== subscriber) continue
            subscription.cut()
            return true
        }
        return false
    }

    /** Never waits: a subscriber with a full mailbox goes without. Gives how many took the value. */
    broadcast<Topic extends keyof Topics>(topic: Topic, value: Topics[Topic]): number {
        let taken = 0
        // A copy, as `toMessage` may subscribe or unsubscribe.
        for (const subscription of this.subscriptions.slice()) {
            if (subscription.topic !== topic) continue
            try {
                if (subscription.subscriber.send(subscription.toMessage(value))) taken++
            } catch (thrown) {
                subscription.subscriber.askToEnd(toError(thrown))
            }
        }
        return taken
    }

    subscriberCount(topic: keyof Topics): number {
        return this.subscriptions.filter(subscription => subscription.topic === topic).length
    }
}

/** Makes a set of topics, through which actors on this board tell each other news. */
export function pubsub<Topics>(): PubSub<Topics> {
    return new PubSub<Topics>()
}
