/** Why an actor ended: by its own `stop()`, on its supervisor's word, by force, or with the error that crashed it. */
export type ExitReason = "normal" | "shutdown" | "killed" | Error

/** An actor or a tree did not start. */
export class StartError extends Error {
    constructor(
        message: string,
        /** What ended the actor's `init`; absent when a declaration was refused. */
        readonly reason?: ExitReason,
    ) {
        super(message)
    }
}

/** No answer came in time. */
export class TimeoutError extends Error {
    constructor(message: string) {
        super(message)
    }
}

/** The callee was not running, or ended before it answered. */
export class DownError extends Error {
    constructor(
        message: string,
        /** How it ended; absent when it was down already. */
        readonly reason?: ExitReason,
    ) {
        super(message)
    }
}

/** A call was not sent: the callee's mailbox is full, or the caller is the callee. */
export class RefusedError extends Error {
    constructor(message: string) {
        super(message)
    }
}

export function toError(thrown: unknown): Error {
    return thrown instanceof Error ? thrown : new Error(`${thrown}`)
}

/** True for an exit that is nobody's fault. */
export function isClean(reason: unknown): boolean {
    return reason === "normal" || reason === "shutdown"
}

export function describeReason(reason: ExitReason): string {
    return typeof reason === "string" ? reason : reason.message
}

/** Why a wait on `name` gave nothing: it ended for `reason`, or with no reason it did not `verb` in time. */
export function waitFailure(name: string, reason: ExitReason | undefined, verb: string): Error {
    if (!reason) return new TimeoutError(`${name} did not ${verb} in time`)
    return new DownError(`${name} ended: ${describeReason(reason)}`, reason)
}

/** Refuses a declaration that makes no sense, by name. */
export function demand(isSound: unknown, name: string, problem: string): void {
    if (!isSound) throw new StartError(`${name}: ${problem}`)
}
