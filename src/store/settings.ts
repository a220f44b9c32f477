// The runtime's settings service, with the deadlines that the stock client lacks.
import * as ds from "@devicescript/core"
import { remove } from "../kernel/scheduler"
import { sleep, Wait } from "../kernel/wait"

const GET = 0x80
const SET = 0x81
const ANSWER_MS = 300
const BINDING_POLL_MS = 50
const ATTEMPTS = 3
/** What flashing leaves in place of a deleted setting, as a write of no bytes aborts an ESP32. */
const NO_VALUE = "null"

let role: ds.Settings
let pending: { key: Buffer; answer: Wait<Buffer> }[]

function startsWith(whole: Buffer, start: Buffer): boolean {
    return whole.slice(0, start.length).toString("hex") === start.toString("hex")
}

async function connect(): Promise<boolean> {
    if (!role) {
        role = new ds.Settings("weensy")
        pending = []
        role._onPacket = async packet => {
            if (packet?.serviceCommand !== GET || !packet.isReport) return
            for (const each of pending) {
                if (startsWith(packet.payload, each.key)) each.answer.send(packet.payload.slice(each.key.length))
            }
        }
    }
    // A command to a role that is not bound would wait for ever.
    for (let waitedMs = 0; !role.isBound && waitedMs < 1500; waitedMs += BINDING_POLL_MS) await sleep(BINDING_POLL_MS)
    return role.isBound
}

/** The key and a zero byte, followed by the value if there is one. */
function terminated(key: string, value?: Buffer): Buffer {
    const name = Buffer.from(key)
    // Not by `concat`, which the compiler brings in two forms, one with 84 bytes of heap.
    const bytes = Buffer.alloc(name.length + 1 + (value?.length ?? 0))
    bytes.set(name)
    if (value) bytes.set(value, name.length + 1)
    return bytes
}

/** An empty buffer for a key that is not there; undefined when the store does not answer. */
export async function readSetting(key: string): Promise<Buffer | undefined> {
    for (let attempt = 0; attempt < ATTEMPTS && (await connect()); attempt++) {
        const answer = new Wait<Buffer>()
        await role.sendCommand(GET, Buffer.from(key))
        // A reader that is killed while it waits leaves its request behind.
        while (pending.length && pending[0].answer.dueMs < ds.millis()) pending.shift()
        const request = { key: terminated(key), answer }
        pending.push(request)
        const value = (await answer.until(ANSWER_MS)) as Buffer
        remove(pending, request)
        if (value) return value.length === NO_VALUE.length && value.toString() === NO_VALUE ? hex`` : value
    }
    return undefined
}

/** The value must not be empty. A full store drops writes without a word, so it is read back. */
export async function writeSetting(key: string, value: Buffer): Promise<boolean> {
    if (!(await connect())) return false
    await role.sendCommand(SET, terminated(key, value))
    const readBack = await readSetting(key)
    return !!readBack && startsWith(readBack, value)
}
