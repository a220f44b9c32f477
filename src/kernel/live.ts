// What a process's fiber runs, from `init` to `terminate`. This is the hot path that `npm run bench` measures.
import * as ds from "@devicescript/core"
import { toError } from "./errors"
import { enqueue, hasBacklog, nextMessage } from "./mailbox"
import { notify, Process } from "./process"
import { parked, sliceEndMs, takeTurn } from "./scheduler"
import { Wait } from "./wait"

/** While an actor lives, an own field hides its class's `send`, being several times faster to find and to run. */
export interface Sender {
    send?: (message: unknown) => boolean
}

/** After this many messages in one slice, 8 more are no more than an eighth of a slice, and need no look at the clock. */
const PROOF_OF_SPEED = 64

// Looked up once: on the hot path, a look-up costs as much as several opcodes.
const millis = ds.millis
const suspend = ds.suspend

/**
 * The inner loops and `send` share local variables, which cost a third of what fields do, and an idle actor's fiber
 * is resumed with the message itself. The fiber stands for "no message".
 */
export async function live(self: Process, started: Wait<void>): Promise<void> {
    const wake = self._fiber.resume
    let receive: () => Promise<unknown> | ds.Fiber
    let handle: Process["handle"]
    let state: unknown
    let message: unknown
    let isIdle = false
    let hotUntilMs = 0
    // Supervisors, sensors and actuators have no `send` to speed up, and are spared its 40 bytes.
    if ((self as Sender).send) {
        ;(self as Sender).send = message => {
            if (isIdle) {
                isIdle = false
                wake(message)
                return true
            }
            return enqueue(self, message)
        }
        // Reading a closure from a field allocates its bound form. Storing that form spares every later read.
        ;(self as Sender).send = (self as Sender).send
    }
    self._nudge = timer => {
        if (isIdle && timer) {
            isIdle = false
            wake(timer._take(state))
            return true
        }
        // The inner loops test for no backlog and no stop. Instead, their remaining steps are made to do nothing.
        hotUntilMs = 0
        receive = () => {
            handle = keepState
            return self._fiber
        }
        if (isIdle) {
            handle = keepState
            isIdle = false
            wake((message = self._fiber))
        }
        return !timer && message
    }
    try {
        state = await self.init(self)
        notify(self)
        started.send()
        started = undefined
        handle = self.handle
        while (!self._stopReason) {
            if (hasBacklog(self)) message = await nextMessage(self, state)
            else {
                // An idle actor keeps neither its last message nor an empty mailbox on the heap.
                message = undefined
                delete self._queue
                receive = suspend
                // While others wait for their turn, nobody keeps the processor to itself.
                hotUntilMs = parked.length ? 0 : sliceEndMs
                isIdle = true
                message = await receive()
                for (let left = PROOF_OF_SPEED; left; left--) {
                    if (millis() >= hotUntilMs) break
                    state = await handle(state, message, self)
                    isIdle = true
                    message = await receive()
                }
                // Written out, as looking at the clock is a seventh of a message's cost.
                while (millis() < hotUntilMs) {
                    state = await handle(state, message, self)
                    isIdle = true
                    message = await receive()
                    state = await handle(state, message, self)
                    isIdle = true
                    message = await receive()
                    state = await handle(state, message, self)
                    isIdle = true
                    message = await receive()
                    state = await handle(state, message, self)
                    isIdle = true
                    message = await receive()
                    state = await handle(state, message, self)
                    isIdle = true
                    message = await receive()
                    state = await handle(state, message, self)
                    isIdle = true
                    message = await receive()
                    state = await handle(state, message, self)
                    isIdle = true
                    message = await receive()
                    state = await handle(state, message, self)
                    isIdle = true
                    message = await receive()
                }
                isIdle = false
                if (message === self._fiber) handle = self.handle
                else await takeTurn(self, false)
            }
            if (message !== self._fiber) state = await handle(state, message, self)
        }
    } catch (thrown) {
        self._stopReason = toError(thrown)
    }
    if (!started) await runTerminate(self, state)
    self._end(self._stopReason)
}

function keepState(state: unknown): unknown {
    return state
}

async function runTerminate(self: Process, state: unknown): Promise<void> {
    try {
        if (self.terminate) await self.terminate(state, self._stopReason, self)
    } catch (thrown) {
        if (typeof self._stopReason === "string") self._stopReason = toError(thrown)
    }
}
