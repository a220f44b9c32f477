// Acknowledges whatever an MQTT client sends, so that a networked firmware's heap is measured while it is online.
// It also tells the time, as the web server beside a real broker does, and takes any message for a phone.
import type { Vm, VmSocket } from "../targets/vm/vm"

const PACKET = { connect: 1, publish: 3, subscribe: 8, unsubscribe: 10, ping: 12 }

function acknowledgement(header: number, body: Buffer): number[] | undefined {
    const type = header >> 4
    if (type === PACKET.connect) return [0x20, 2, 0, 0]
    if (type === PACKET.ping) return [0xd0, 0]
    if (type === PACKET.unsubscribe) return [0xb0, 2, body[0], body[1]]
    if (type === PACKET.publish && header & 0x06) {
        const idAt = 2 + body.readUInt16BE(0)
        return [0x40, 2, body[idAt], body[idAt + 1]]
    }
    if (type !== PACKET.subscribe) return undefined
    const granted: number[] = []
    for (let at = 2; at < body.length; at += 3 + body.readUInt16BE(at)) granted.push(0)
    return [0x90, 2 + granted.length, body[0], body[1], ...granted]
}

export class IdleBroker implements VmSocket {
    published = 0

    private unread = Buffer.alloc(0)

    constructor(
        private readonly vm: () => Pick<Vm, "socketEvent">,
        private readonly utcMs?: () => number | undefined,
    ) {}

    open(): void {
        this.unread = Buffer.alloc(0)
        this.vm().socketEvent("open")
    }

    close(): void {}

    write(data: Uint8Array): void {
        const method = Buffer.from(data).toString("latin1", 0, 5)
        if (method === "HEAD ") return this.tellTime()
        if (method === "POST ") return this.vm().socketEvent("data", Buffer.from("HTTP/1.1 200 OK\r\n\r\n"))
        this.unread = Buffer.concat([this.unread, data])
        while (this.takePacket());
    }

    private tellTime(): void {
        const utcMs = this.utcMs?.()
        const answer = `HTTP/1.1 200 OK\r\nDate: ${new Date(utcMs ?? 0).toUTCString()}\r\n\r\n`
        if (utcMs !== undefined) this.vm().socketEvent("data", Buffer.from(answer))
        this.vm().socketEvent("close")
    }

    /** A packet is a byte of type and flags, its length at seven bits a byte, and its body. */
    private takePacket(): boolean {
        const { unread } = this
        const start = unread.findIndex((byte, index) => index > 0 && byte < 0x80) + 1
        const end = start + unread.subarray(1, start).reduceRight((length, byte) => length * 128 + (byte & 0x7f), 0)
        if (start === 0 || end > unread.length) return false
        this.unread = unread.subarray(end)
        if (unread[0] >> 4 === PACKET.publish) this.published++
        const answer = acknowledgement(unread[0], unread.subarray(start, end))
        if (answer) this.vm().socketEvent("data", Uint8Array.from(answer))
        return true
    }
}
