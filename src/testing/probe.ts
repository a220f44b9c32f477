// Imported only by a test build. It stands simulated parts in for hardware, and takes a host's commands.
import * as ds from "@devicescript/core"
import { onBoot } from "../firmware/firmware"
import { declareLink } from "../firmware/link"
import { reportLifecycles, snapshotEvery } from "../firmware/telemetry"
import { toError } from "../kernel/errors"
import { report } from "../parts/report"
import { wireParts } from "./bus-parts"
import { Command, obey, untilStored, watchProcesses } from "./commands"
import { wireClock } from "./simulated-clock"

const SERIAL_RECEIVED = 0x80
const PANIC_CODE = 911
const COMMANDS_REMEMBERED = 8

const obeyed: number[] = []

async function receive(packet: ds.Packet): Promise<void> {
    if (packet?.serviceCommand !== SERIAL_RECEIVED || !packet.isReport) return
    let id: number = null
    try {
        const command = JSON.parse(packet.payload.toString()) as Command
        id = command[0]
        if (id === null) return obey(command)
        if (!obeyed.includes(id)) {
            obey(command)
            if (obeyed.push(id) > COMMANDS_REMEMBERED) obeyed.shift()
        }
        await untilStored(command)
        report("ack", id, null)
        if (command[1] === "panic") ds._panic(PANIC_CODE)
    } catch (thrown) {
        report("ack", id, toError(thrown).message)
    }
}

function install(): void {
    reportLifecycles()
    watchProcesses()
    snapshotEvery(Infinity)
    declareLink()
    new ds.Serial("w0")._onPacket = receive
    onBoot(() => {
        wireParts()
        wireClock()
    })
    // For a program that builds its own tree: this runs at its first wait.
    wireParts.start()
}

install()
