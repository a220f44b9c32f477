// A board with the DeviceScript runtime, as a Jacdac device. Any frame can be lost, so each is sent until it is answered.
import { setTimeout as sleep } from "node:timers/promises"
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
export const SETTINGS = { get: 0x80, set: 0x81 }
/** The cloud configuration service, which holds the address of an update server. */
export const CLOUD = { setConnectionString: 0x86, path: 0x181 }

/** It is never acknowledged. */
export const RESET: Packet = { service: CONTROL_SERVICE, command: CONTROL.reset, data: new Uint8Array() }

const RESET_MS = 100
const TIMER_SLACK_MS = 5
/** After a reset there is little time before the program starts. */
const HURRY_MS = 600
const RESEND_MS = 150
/** Long enough for a board to reset and for the host to set up its port again. */
const GIVE_UP_MS = 20_000
const FIND_MS = 5000
/** The bits of an announcement's first byte that count announcements since a reset, up to 15. */
const ANNOUNCE_COUNT = 0x0f

interface Announcement {
    id: Uint8Array
    classes: number[]
    count: number
}

/** The board that announces itself in this frame, if it runs programs. Modules on its bus announce themselves too. */
export function announcedBoard(frame: Uint8Array): Announcement | undefined {
    const { device, flags, packets } = decodeFrame(frame)
    const announcement = packets.find(({ service, command }) => service === CONTROL_SERVICE && command === ANNOUNCE)
    if (flags & FLAGS.command || !announcement) return undefined
    const classes = announcedClasses(announcement.data)
    const count = announcement.data[0] & ANNOUNCE_COUNT
    return classes.includes(SERVICES.manager) ? { id: Uint8Array.from(device), classes, count } : undefined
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
    /** Resets that were not asked for through `reset`, as far as they have been seen. */
    private unaskedResets = 0
    /** Each only grows between two resets. Either alone could miss a reset that follows soon after another. */
    private seen = { uptimeMs: 0, announcements: 0 }
    private hurriesUntilMs = 0

    constructor(
        readonly connection: Connection,
        private readonly id: Uint8Array,
        private readonly classes: number[],
    ) {
        connection.on("frame", frame => {
            const announcement = namesDevice(frame, id) && announcedBoard(frame)
            if (announcement) this.see("announcements", announcement.count)
        })
    }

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
        const uptimeMs = Number((await this.read(CONTROL_SERVICE, CONTROL.uptime)).readBigUInt64LE()) / 1000
        this.see("uptimeMs", uptimeMs)
        return uptimeMs
    }

    /** How often it has reset by itself since it was found, as after a crash or a dip in its supply. */
    async countUnaskedResets(): Promise<number> {
        await this.uptimeMs()
        return this.unaskedResets
    }

    /**
     * Resets it, in one frame with the commands given. Gives the uptime after it, or undefined if the board did not
     * reset. `onSilent` is called between the last that it says before the reset, and the first after it.
     */
    async reset(first: Packet[] = [], onSilent?: () => void): Promise<number | undefined> {
        const beforeMs = await this.uptimeMs()
        const { unaskedResets } = this
        const sentAtMs = performance.now()
        this.send([...first, RESET])
        this.connection.hush()
        await sleep(Math.max(RESET_MS, this.connection.hushMs + TIMER_SLACK_MS))
        this.hurriesUntilMs = performance.now() + HURRY_MS
        onSilent?.()
        this.connection.greet()
        const afterMs = await this.uptimeMs()
        const hasReset =
            this.unaskedResets > unaskedResets || afterMs < Math.max(beforeMs, performance.now() - sentAtMs)
        this.unaskedResets = unaskedResets
        this.seen.announcements = 0
        return hasReset ? afterMs : undefined
    }

    private see(what: keyof Board["seen"], value: number): void {
        if (value < this.seen[what]) {
            this.unaskedResets++
            this.seen = { uptimeMs: 0, announcements: 0 }
        }
        this.seen[what] = value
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
            // It may have reset, and must then be left alone until it has booted.
            const hushMs = performance.now() < this.hurriesUntilMs ? 0 : connection.hushMs
            if (!(await nextFrom(connection, hushMs, () => true))) waitedMs += hushMs
            connection.greet()
        }
        throw new InputError(
            `the board on ${connection.name} has stopped answering. Check its cable, plug it in again, and retry.`,
        )
    }
}
