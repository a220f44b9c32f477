// The VM's one socket, on Node.
import { connect, isIP, type Socket } from "node:net"
import { connect as connectTls } from "node:tls"
import type { Vm, VmSocket } from "../targets/vm/vm"
import type { Broker } from "../../tools/project/broker"

export type Board = Pick<Vm, "socketEvent">
type SocketEvent = Parameters<Board["socketEvent"]>[0]

/** As the Pico W gets them. Each becomes a buffer on the board's heap. */
const SEGMENT_BYTES = 1460
const CONNECT = 0x10
/** In the body of a CONNECT packet, after the protocol's name and level. */
const CONNECT_FLAGS_AT = 7
const HAS_USER = 0x80
const HAS_PASSWORD = 0x40

function withLength(text: string): Buffer {
    const bytes = Buffer.from(text)
    return Buffer.concat([Uint8Array.of(bytes.length >> 8, bytes.length), bytes])
}

/** Adds the user and the password to a CONNECT packet that has none. They are its last fields. */
function signIn(packet: Uint8Array, { user, password }: Broker): Uint8Array {
    const body = packet.slice(packet.findIndex((byte, index) => index > 0 && byte < 128) + 1)
    if (packet[0] !== CONNECT || !user || body[CONNECT_FLAGS_AT] & HAS_USER) return packet
    body[CONNECT_FLAGS_AT] |= HAS_USER | (password ? HAS_PASSWORD : 0)
    const signed = Buffer.concat([body, withLength(user), ...(password ? [withLength(password)] : [])])
    const header = [CONNECT]
    for (let rest = signed.length; rest > 0; rest >>= 7) header.push((rest & 127) | (rest > 127 ? 128 : 0))
    return Buffer.concat([Uint8Array.from(header), signed])
}

/**
 * Leads to one broker, whatever address the firmware asks for. The credentials are added here, so they are never in
 * the bytecode, the flash or the memory of a simulated board, and nothing that it logs or stores can hold them.
 */
export class BrokerSocket implements VmSocket {
    bytesSent = 0
    bytesReceived = 0

    private socket?: Socket
    private isFirstWrite = false

    constructor(
        private readonly board: Board,
        private readonly broker: Broker,
    ) {}

    open(): void {
        this.close()
        const { host, port, tls } = this.broker
        const socket = tls
            ? connectTls({ host, port, servername: isIP(host) ? undefined : host })
            : connect({ host, port })
        this.socket = socket.setNoDelay()
        this.isFirstWrite = true
        socket.on(tls ? "secureConnect" : "connect", () => this.tell(socket, "open"))
        socket.on("data", data => this.receive(socket, data))
        socket.on("error", (error: NodeJS.ErrnoException) => {
            this.tell(socket, "error", Buffer.from(`connection failed (${error.code ?? error.name})`))
        })
        socket.on("close", hadError => hadError || this.tell(socket, "close"))
    }

    write(data: Uint8Array): void {
        const bytes = this.isFirstWrite ? signIn(data, this.broker) : data
        this.isFirstWrite = false
        this.bytesSent += bytes.length
        this.socket?.write(bytes)
    }

    close(): void {
        this.socket?.destroy()
        this.socket = undefined
    }

    /** Reads no more until the board has taken this, so that a flood waits in TCP as it would for a real board. */
    private receive(socket: Socket, data: Buffer): void {
        this.bytesReceived += data.length
        socket.pause()
        for (let at = 0; at < data.length; at += SEGMENT_BYTES) {
            const isLast = at + SEGMENT_BYTES >= data.length
            this.tell(socket, "data", data.subarray(at, at + SEGMENT_BYTES), isLast ? () => socket.resume() : undefined)
        }
    }

    private tell(socket: Socket, event: SocketEvent, data?: Uint8Array, onTaken?: () => void): void {
        this.board.socketEvent(event, data, () => {
            onTaken?.()
            return socket === this.socket
        })
    }
}
