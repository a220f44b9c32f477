// Watches the radio. The runtime joins the network, and joins it again, by itself.
import * as ds from "@devicescript/core"
import { Actor, actor } from "../kernel/actor"
import { theBroker } from "./broker"
import { networkStatus } from "./status"

const PERIOD_MS = 10_000
const READ_DEADLINE_MS = 5000
/** What the runtime reads while it is on no network. */
const NO_SIGNAL_DBM = -128

let radio: ds.Wifi

export function hasWifi(): boolean {
    return !!radio?.isBound
}

export function wifiActor(): Actor<void, boolean> {
    return actor<void, boolean>({
        init: self => {
            networkStatus().signalDbm = undefined
            if (!theBroker()) return
            if (!radio) radio = new ds.Wifi("weensyWifi")
            // The stock handler would start a fiber for each packet.
            radio._onPacket = undefined
            self.sendEvery(PERIOD_MS, true)
        },
        handle: async () => {
            // A read on a role that is not bound would wait for ever.
            const signalDbm = radio.isBound ? await radio.reading.read() : NO_SIGNAL_DBM
            networkStatus().signalDbm = signalDbm > NO_SIGNAL_DBM ? signalDbm : undefined
        },
    }).deadline(READ_DEADLINE_MS)
}
