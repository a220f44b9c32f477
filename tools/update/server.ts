// The server that a board's runtime calls. It takes calls only from a holder of one key.
import { randomBytes } from "node:crypto"
import { once } from "node:events"
import { type AddressInfo, isIPv4, type Socket } from "node:net"
import { networkInterfaces } from "node:os"
import { type WebSocket, WebSocketServer } from "ws"
import { InputError } from "../../support/input-error"
import { Call } from "./call"
import { Cipher } from "./cipher"

/** The same each time, as a board that was left with no firmware goes on calling the address that it was given. */
const DEFAULT_PORT = 7011
const HELLO = { magic: 0xcee428ca, version: 2, seedBytes: 16 }
/** Each side's first message under the key. */
const PROOF = Buffer.alloc(32)
const HANDSHAKE_MS = 10_000
const LARGEST_MESSAGE_BYTES = 2048

export interface Address {
    host: string
    port: number
}

function ownAddresses(): string {
    const interfaces = Object.values(networkInterfaces()).flatMap(addresses => addresses ?? [])
    const own = interfaces.filter(({ family, internal }) => family === "IPv4" && !internal)
    if (own.length === 0) return "This computer is on no network."
    return `This computer has ${own.map(({ address }) => address).join(", ")}.`
}

/** `HOST` or `HOST:PORT`. Throws an InputError that lists this computer's addresses. */
export function parseAddress(text?: string): Address {
    const [, host = "", port = DEFAULT_PORT] = /^([^:]*)(?::(\d+))?$/.exec(text ?? "") ?? []
    // The board is told to call this address, so one that stands for "all" will not do.
    if (!isIPv4(host) || host === "0.0.0.0") {
        throw new InputError(
            `--listen takes this computer's address on the board's network, as in --listen 192.168.1.20. ${ownAddresses()}`,
        )
    }
    if (Number(port) < 2 || Number(port) > 65535) throw new InputError("the port of --listen must be from 2 to 65535")
    return { host, port: Number(port) }
}

function explainListenError({ host, port }: Address, { code }: NodeJS.ErrnoException): InputError {
    if (code === "EADDRNOTAVAIL") return new InputError(`${host} is not an address of this computer. ${ownAddresses()}`)
    const cause = code === "EADDRINUSE" ? "is in use, perhaps by another update" : `cannot be used (${code})`
    return new InputError(`port ${port} on ${host} ${cause}. Name another with --listen ${host}:PORT.`)
}

export class UpdateServer {
    /** Whether something has called that has another key. */
    hasRefusedCall = false

    private latest?: Call
    private isLatestTaken = false

    private constructor(
        private readonly server: WebSocketServer,
        private readonly key: Uint8Array,
    ) {
        server.on("connection", (socket, request) => this.greet(socket, request.socket))
    }

    static async listen(address: Address, key: string): Promise<UpdateServer> {
        const server = new WebSocketServer({ ...address, maxPayload: LARGEST_MESSAGE_BYTES })
        await once(server, "listening").catch(error => {
            throw explainListenError(address, error)
        })
        return new UpdateServer(server, Buffer.from(key, "hex"))
    }

    /** As `HOST:PORT`. */
    get address(): string {
        const { address, port } = this.server.address() as AddressInfo
        return `${address}:${port}`
    }

    /** Gives each call once. */
    takeCall(): Call | undefined {
        if (this.isLatestTaken || !this.latest?.isOpen()) return undefined
        this.isLatestTaken = true
        return this.latest
    }

    /** It does not wait for a peer that has connected and said nothing. */
    close(): void {
        for (const socket of this.server.clients) socket.terminate()
        this.server.close()
    }

    private greet(socket: WebSocket, wire: Socket): void {
        socket.on("error", () => socket.terminate())
        const boardSeed = /^devs-key-([0-9a-f]{32})$/.exec(socket.protocol)?.[1]
        if (!boardSeed) return socket.terminate()
        const seed = randomBytes(HELLO.seedBytes)
        const cipher = new Cipher(this.key, Buffer.from(boardSeed, "hex"), seed)
        const timer = setTimeout(() => socket.terminate(), HANDSHAKE_MS).unref()
        socket.once("message", (sealed: Buffer) => {
            clearTimeout(timer)
            if (cipher.open(sealed)?.equals(PROOF)) return this.accept(socket, wire, cipher)
            this.hasRefusedCall = true
            socket.terminate()
        })
        socket.send(Buffer.concat([new Uint8Array(Uint32Array.of(HELLO.magic, HELLO.version).buffer), seed]))
    }

    private accept(socket: WebSocket, wire: Socket, cipher: Cipher): void {
        socket.send(cipher.seal(PROOF))
        // A board that resets does not hang up first.
        this.latest?.hangUp()
        this.latest = new Call(socket, wire, cipher)
        this.isLatestTaken = false
    }
}
