// The runtime's one TCP socket. The stock wrapper queues what comes in without a limit, so weensy goes below it.
import * as ds from "@devicescript/core"

export type SocketEvent = "open" | "close" | "data" | "error"

type Runtime = typeof ds & {
    _socketOpen(host: string, port: number): number
    _socketClose(): number
    _socketWrite(bytes: Buffer): number
    _socketOnEvent(event: SocketEvent, data?: Buffer | string): void
}

/**
 * Throws without a network. Each event starts a fiber outside any supervisor, so `onEvent` must not throw, which
 * would end the program, and must not wait, which would let a flood fill the heap with fibers.
 */
export function openSocket(host: string, port: number, tls: boolean, onEvent: Runtime["_socketOnEvent"]): void {
    ;(ds as Runtime)._socketOnEvent = onEvent
    ;(ds as Runtime)._socketOpen(host, tls ? -port : port)
}

export function writeSocket(bytes: Buffer): boolean {
    return (ds as Runtime)._socketWrite(bytes) === 0
}

export function closeSocket(): void {
    try {
        ;(ds as Runtime)._socketClose()
    } catch {
        // A runtime built without networking has nothing to close.
    }
}
