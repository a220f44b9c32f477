import { Actor } from "../kernel/actor"

/** Gives the next state. It runs in the agent, where a throw is a crash. */
export type Change<State> = (state: State) => State | Promise<State>

/**
 * State that several actors share, changed by one function at a time. `send(change)` changes it without waiting.
 * Each wait is 5 s by default, and fails as `call` does.
 * @devsWhenUsed
 */
export class Agent<State> extends Actor<State, Change<State>> {
    /** The state after every change asked for so far: itself, not a copy. */
    async get(timeoutMs?: number): Promise<State> {
        return await this.getAndUpdate<State>(state => [state, state], timeoutMs)
    }

    async update(change: Change<State>, timeoutMs?: number): Promise<void> {
        await this.getAndUpdate<void>(async state => [undefined, await change(state)], timeoutMs)
    }

    /** `step` gives an answer and the next state. Nothing comes between the read and the write. */
    async getAndUpdate<Answer>(
        step: (state: State) => [Answer, State] | Promise<[Answer, State]>,
        timeoutMs?: number,
    ): Promise<Answer> {
        return await this.call<Answer>(
            reply => async state => {
                const outcome = await step(state)
                reply.send(outcome[0])
                return outcome[1]
            },
            timeoutMs,
        )
    }
}

async function applyChange(state: unknown, change: Change<unknown>): Promise<unknown> {
    return await change(state)
}

/** Makes an actor that keeps a value for others. `init` gives the first value, at every start. */
export function agent<State>(init: () => State | Promise<State>): Agent<State> {
    const created = new Agent<State>()
    created.init = init
    created.handle = applyChange
    return created
}
