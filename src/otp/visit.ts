// OTP's system messages: work done in a process's own fiber, between two of its messages, even while it is suspended.
import { toError } from "../kernel/errors"
import { NO_MESSAGE, Urgent } from "../kernel/mailbox"
import { Process } from "../kernel/process"
import { giveWay, Wait } from "../kernel/wait"
import { requireRunning } from "./tie"

type Errand<Result> = (state: unknown) => Result | Promise<Result>

export class Visit<Result> implements Urgent {
    readonly reply: Wait<Result>
    private error: Error

    constructor(
        private readonly process: Process,
        private readonly errand: Errand<Result>,
    ) {
        this.reply = new Wait<Result>(process)
    }

    /** The visitor's side. */
    async pay(timeoutMs?: number): Promise<Result> {
        const process = this.process
        requireRunning(process)
        process.refuseOwnCall()
        process.inbox.putUrgent(this)
        let result: Result
        try {
            result = await this.reply.answer(timeoutMs)
        } catch (error) {
            // Its visitor is told that it failed, so it must not happen later.
            process.inbox.withdraw(this)
            throw error
        }
        await giveWay()
        if (this.error) throw this.error
        return result
    }

    /** The process's side. */
    async take(state: unknown): Promise<unknown> {
        let result: Result
        try {
            result = await this.errand(state)
        } catch (thrown) {
            this.error = toError(thrown)
        }
        this.reply.send(result)
        return NO_MESSAGE
    }
}

/** Runs `errand` in the process. What it throws goes to the visitor, and does the process no harm. */
export async function visit<Result>(process: Process, errand: Errand<Result>, timeoutMs?: number): Promise<Result> {
    return await new Visit(process, errand).pay(timeoutMs)
}
