// One HTTP request at a time, on the runtime's one socket. MQTT stands aside meanwhile.
import * as ds from "@devicescript/core"
import { sleep, Wait } from "../kernel/wait"
import { borrowSocket, isSocketLent, returnSocket } from "./mqtt/connection"
import { hasMqtt } from "./services"
import { closeSocket, openSocket, writeSocket } from "./socket"

export interface Server {
    host: string
    port: number
    tls?: boolean
}

/** Lets the broker hang up, which would else be taken for the end of this connection. */
const HANDOVER_MS = 500
/** Of an answer. Its headers come first. */
const MOST_BYTES = 1024

/** A time and not a flag, as an actor may be killed in the middle of a request. */
let busyUntilMs: number

export function isSocketFree(): boolean {
    return ds.millis() >= (busyUntilMs ?? 0) && !(hasMqtt() && isSocketLent())
}

/**
 * Gives the start of the answer, which is empty if none came. Ask `isSocketFree` first. A server that has taken the
 * connection within `patienceMs` gets `graceMs` more.
 */
export async function exchange(server: Server, request: string, patienceMs: number, graceMs: number): Promise<string> {
    busyUntilMs = ds.millis() + HANDOVER_MS + patienceMs + graceMs
    if (hasMqtt()) borrowSocket(busyUntilMs)
    await sleep(HANDOVER_MS)
    const end = new Wait<void>()
    let heard = ""
    let isOpen = false
    try {
        openSocket(server.host, server.port, server.tls, (event, data) => {
            if (event === "open") isOpen = writeSocket(Buffer.from(request))
            else if (event !== "data") end.send()
            else if (!end.isAnswered) {
                // A slice that reaches past a buffer's end is filled with zeros.
                heard += (data as Buffer).slice(0, Math.min(data.length, MOST_BYTES)).toString()
                if (heard.length >= MOST_BYTES || heard.includes("\r\n\r\n")) end.send()
            }
        })
        await end.until(patienceMs)
        if (graceMs && isOpen && !end.isAnswered) await end.until(graceMs)
    } catch {
        // There is no Wi-Fi.
    }
    // What still comes is dropped.
    end.isAnswered = true
    if (hasMqtt()) returnSocket()
    else closeSocket()
    busyUntilMs = 0
    return heard
}
