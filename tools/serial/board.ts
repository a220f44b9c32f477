// A board with the DeviceScript runtime, as a Jacdac device. Any frame can be lost, so each is sent until it is answered.
import { InputError } from "../../support/input-error"
import {
    ACK_SERVICE,
    ANNOUNCE,
    announcedClasses,
    CONTROL_SERVICE,
    decodeFrame,
    encodeFrame,
    encodePackets,
    FLAGS,
    frameCrc,
    GET_REGISTER,
    namesDevice,
    type Packet,
} from "./frame"
import type { Connection } from "./connection"

export const SERVICES = { manager: 0x1134ea2b, settings: 0x1107dc4a, wifi: 0x18aae1fa, cloud: 0x1462eefc }
export const CONTROL = { reset: 0x82, productId: 0x181, uptime: 0x186 }
export const MANAGER = { deploy: 0x80, running: 0x80, autostart: 0x81, size: 0x180, sha256: 0x182, version: 0x183 }
export const SETTINGS = { get: 0x80, set: 0x81, delete: 0x84 }
/** The cloud configuration service, which holds the address of an update server. */
export const CLOUD = { setConnectionString: 0x86 }

const RESEND_MS = 150
/** Long enough for a board to reset and for the host to set up its port again. */
const GIVE_UP_MS = 20_000
const FIND_MS = 5000

/** The board that announces itself in this frame, if it runs programs. Modules on its bus announce themselves too. */
export function announcedBoard(frame: Uint8Array): { id: Uint8Array; classes: number[] } | undefined {
    const { device, flags, packets } = decodeFrame(frame)
    const announcement = packets.find(({ service, command }) => service === CONTROL_SERVICE && command === ANNOUNCE)
    if (flags & FLAGS.command || !announcement) return undefined
    const classes = announcedClasses(announcement.data)
    return classes.includes(SERVICES.manager) ? { id: Uint8Array.from(device), classes } : undefined
}

/** The first thing that `pick` makes of a frame, or undefined after the time. */
function nextFrom<T>(
    connection: Connection,
    waitMs: number,
    pick: (frame: Uint8Array) => T | undefined,
): Promise<T | undefined> {
    return new Promise(resolve => {
        const finish = (picked?: T): void => {
            clearTimeout(timer)
            connection.off("frame", look)
            resolve(picked)
        }
        const look = (frame: Uint8Array): void => {
            const picked = pick(frame)
            if (picked !== undefined) finish(picked)
        }
        const timer = setTimeout(finish, waitMs)
        connection.on("frame", look)
    })
}

export class Board {
    constructor(
        readonly connection: Connection,
        private readonly id: Uint8Array,
        private readonly classes: number[],
    ) {}

    /** Undefined if no runtime announces itself in time. */
    static async find(connection: Connection, waitMs = FIND_MS): Promise<Board | undefined> {
        const found = await nextFrom(connection, waitMs, announcedBoard)
        return found && new Board(connection, found.id, found.classes)
    }

    get manager(): number {
        return this.classes.indexOf(SERVICES.manager)
    }

    /** The index of the service of a class, if the board has one. */
    service(serviceClass: number): number | undefined {
        return this.classes.includes(serviceClass) ? this.classes.indexOf(serviceClass) : undefined
    }

    /** As in the board's MQTT topics. */
    get name(): string {
        return Buffer.from(this.id).toString("hex")
    }

    /** Sends commands once, in one frame, and does not wait. */
    send(commands: Packet[]): void {
        this.connection.send(encodePackets(this.id, FLAGS.command, commands))
    }

    /** Sends a command until it is acknowledged, so it must do no harm when it arrives twice. */
    tell(service: number, command: number, data: Uint8Array = new Uint8Array()): Promise<void> {
        return this.tellAtOnce([{ service, command, data }])
    }

    /** Like `tell`, for commands of which all must arrive, or none. */
    async tellAtOnce(commands: Packet[]): Promise<void> {
        const frame = encodePackets(this.id, FLAGS.command | FLAGS.ackRequested, commands)
        await this.exchange(frame, packet => packet.service === ACK_SERVICE && packet.command === frameCrc(frame))
    }

    /** Sends a command until its report comes. */
    ask(service: number, command: number, data?: Uint8Array, resendMs?: number): Promise<Buffer> {
        const frame = encodeFrame(this.id, FLAGS.command, service, command, data)
        return this.exchange(frame, packet => packet.service === service && packet.command === command, resendMs)
    }

    read(service: number, register: number): Promise<Buffer> {
        return this.ask(service, GET_REGISTER | register)
    }

    async uptimeMs(): Promise<number> {
        return Number((await this.read(CONTROL_SERVICE, CONTROL.uptime)).readBigUInt64LE()) / 1000
    }

    private async exchange(
        frame: Uint8Array,
        isAnswer: (packet: Packet) => boolean,
        resendMs = RESEND_MS,
    ): Promise<Buffer> {
        const { connection } = this
        for (let waitedMs = 0; waitedMs < GIVE_UP_MS; waitedMs += resendMs) {
            const answer = nextFrom(connection, resendMs, reply =>
                namesDevice(reply, this.id) && !(reply[3] & FLAGS.command)
                    ? decodeFrame(reply).packets.find(isAnswer)
                    : undefined,
            )
            connection.send(frame)
            const packet = await answer
            if (packet) return Buffer.from(packet.data)
            connection.greet()
        }
        throw new InputError(
            `the board on ${connection.name} has stopped answering. Check its cable, plug it in again, and retry.`,
        )
    }
}
