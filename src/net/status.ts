/** How the board's connection to the broker is doing. */
export interface NetworkStatus {
    /** Whether the broker has accepted the present connection. */
    isOnline: boolean
    /** Why the latest connection ended or failed; undefined while online. */
    problem?: string
    /** The Wi-Fi signal; undefined while Wi-Fi is down, and on a board without it. */
    signalDbm?: number
    /** Messages that came in and were too large, did not decode, or met a full mailbox. */
    droppedIn: number
    /** Messages that could not go out, or that the outbox gave up for more important ones. */
    droppedOut: number
}

let status: NetworkStatus

/** How the connection to the broker is doing. It gives the same object each time, which is kept current. */
export function networkStatus(): NetworkStatus {
    if (!status) status = { isOnline: false, droppedIn: 0, droppedOut: 0 }
    return status
}

/** Both give false, for a caller to pass on. */
export function countDroppedIn(): boolean {
    networkStatus().droppedIn++
    return false
}

export function countDroppedOut(): boolean {
    networkStatus().droppedOut++
    return false
}
