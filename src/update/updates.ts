// The board's side of `weensy update`. Only `weensy flash --updates` and `weensy update` build it into a firmware.
import { hmac } from "@devicescript/crypto"
import { haltFirmware, requestRestart } from "../firmware/firmware"
import { actor } from "../kernel/actor"
import { sleep } from "../kernel/wait"
import { listenAs, publish } from "../net/mqtt/client"
import { lendSocket, send } from "../net/mqtt/connection"
import { Delivery } from "../net/mqtt/outbox"
import { packet, PUBLISH } from "../net/mqtt/packets"
import { boardTopic } from "../net/text"
import { networkTree, startNetwork } from "../net/tree"
import { workerChild } from "../otp/child"
import { areOutputsHalted } from "../parts/limits"
import { report } from "../parts/report"
import { readSetting } from "../store/settings"
import { RuntimeCall } from "./runtime-call"

const KEY_SETTING = "~update"
/** A request is the HMAC of a server's address under the key, in hex, and then that address. */
const SIGNATURE_LENGTH = 64
/** How long the server gets. The runtime tries again every 34 s. */
const CALL_SECONDS = 90
/** A new firmware may fail only once it is on the broker, so it waits this long before it says that it is well. */
const PROOF_MS = 15_000

let call: RuntimeCall
/** From then on, only a restart puts the firmware back to work. */
let hasHalted: boolean

export function allowUpdates(): void {
    call = new RuntimeCall()
    // This may be a new firmware's first start, with the server still watching, ready to put the old one back.
    lendSocket(true)
    // Its messages are requests, and after each start `undefined`, for a call that may be on already.
    const updates = actor<void, string | undefined>({
        init: self => {
            listenAs(self, {
                filter: boardTopic("update/request"),
                receive: (request, _topic, isRetained) => isRetained || self.send(request),
            })
            self.send(undefined)
        },
        handle: async (_, request) => {
            if (request === undefined || (await accept(request))) await seeCallThrough()
        },
        mailbox: 1,
    })
    networkTree().add(workerChild("updates", updates).backoff(1000, 60_000))
    startNetwork()
}

function answer(text: string, delivery?: Delivery): void {
    publish(boardTopic("update"), text, delivery)
}

async function accept(request: string): Promise<boolean> {
    if (hasHalted) return false
    const key = (await readSetting(KEY_SETTING))?.toString()
    const address = request.slice(SIGNATURE_LENGTH)
    if (!key || hmac(key, "sha256", address).toString("hex") !== request.slice(0, SIGNATURE_LENGTH)) {
        answer("wrong key")
        return false
    }
    hasHalted = true
    // Not through the outbox, where it could still be waiting behind discovery when the socket is lent.
    send(packet(PUBLISH, [boardTopic("update"), Buffer.from("calling")]))
    if (await haltFirmware()) {
        lendSocket(true)
        await call.begin(address, key)
    } else answer("not safe")
    return true
}

/** Leaves the socket to the runtime until the server ends the call, or its time is over. */
async function seeCallThrough(): Promise<void> {
    let seconds = 0
    for (; await call.isOn(); seconds++) {
        report("update", areOutputsHalted())
        if (seconds >= CALL_SECONDS) await call.end()
        await sleep(1000)
    }
    if (hasHalted) return requestRestart()
    lendSocket(false)
    if (seconds === 0) return
    await sleep(PROOF_MS)
    if (!areOutputsHalted()) answer("well", "alert")
}
