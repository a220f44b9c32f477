// The simulated parts as the firmware meets them: one Jacdac device, with a service for each part.
import {
    ACK_SERVICE,
    ANNOUNCE,
    announcedClasses,
    CONTROL_SERVICE,
    decodeFrame,
    encodeFrame,
    FLAGS,
    frameCrc,
    GET_REGISTER,
    LARGEST_PAYLOAD_BYTES,
    namesDevice,
    type Packet,
    SET_REGISTER,
} from "../../tools/serial/frame"

export interface ServedPart {
    name: string
    kind: "sensor" | "relay" | "dimmer"
}

export interface PartsDeviceHost {
    sendFrame(frame: Uint8Array): void
    /** Undefined is no answer. */
    readSensor(name: string): number | undefined
    driveOutput(name: string, level: number): void
    outputLevel(name: string): number
}

/** A board forgets a device that has been silent for 2 s. */
export const ANNOUNCE_PERIOD_MS = 1500

const CLASSES = { serial: 0x11bae5c4, sensor: 0x1633ac19, relay: 0x183fe656, dimmer: 0x1cab054c, roles: 0x1e4b7e66 }
const SERIAL_SERVICE = 1
const FIRST_PART_SERVICE = 2
const SERIAL_RECEIVED = 0x80
const READING = 0x101
const INTENSITY = 0x01
const SET_ROLE = 0x81
/** An announcement's flags: the device acknowledges frames, and counts its first announcements up to 15. */
const JUST_RESTARTED = 0x0101
const LONG_RUNNING = 0x010f
const FULL_BRIGHTNESS = 0xffff

const DEVICE_ID = new TextEncoder().encode("weensy01")

export const MOST_PARTS = LARGEST_PAYLOAD_BYTES / 4 - FIRST_PART_SERVICE

export class PartsDevice {
    private parts: ServedPart[] = []
    private announcement?: Uint8Array
    private roleManager?: { device: Uint8Array; service: number }
    private readonly reading = new Float64Array(1)
    private readonly readingBytes = new Uint8Array(this.reading.buffer)

    constructor(private readonly host: PartsDeviceHost) {}

    /** Comes onto the bus with these parts, in the firmware's order, and binds the firmware's roles to them. */
    serve(parts: ServedPart[]): void {
        const announcement = (flags: number): Uint8Array => {
            const words = Uint32Array.of(flags, CLASSES.serial, ...parts.map(({ kind }) => CLASSES[kind]))
            return encodeFrame(DEVICE_ID, 0, CONTROL_SERVICE, ANNOUNCE, new Uint8Array(words.buffer))
        }
        // A board reads a known device's services again only if it has restarted.
        if (this.announcement) this.host.sendFrame(announcement(JUST_RESTARTED))
        this.parts = parts
        this.announcement = announcement(LONG_RUNNING)
        this.announce()
        this.bindRoles()
    }

    /** To be called at least every `ANNOUNCE_PERIOD_MS`. */
    announce(): void {
        if (this.announcement) this.host.sendFrame(this.announcement)
    }

    /** Sends text to the firmware's test probe. */
    sendText(text: string): void {
        this.report(SERIAL_SERVICE, SERIAL_RECEIVED, new TextEncoder().encode(text))
    }

    /** Reports a sensor's reading unasked. A board answers a read from memory for half a second after the last. */
    publish(name: string): void {
        const service = FIRST_PART_SERVICE + this.parts.findIndex(part => part.name === name)
        this.obey({ service, command: GET_REGISTER | READING, data: new Uint8Array() })
    }

    receive(frame: Uint8Array): void {
        if (!(frame[3] & FLAGS.command)) {
            if (!this.roleManager) this.lookForRoleManager(frame)
        } else if (namesDevice(frame, DEVICE_ID)) {
            if (frame[3] & FLAGS.ackRequested) this.report(ACK_SERVICE, frameCrc(frame))
            for (const packet of decodeFrame(frame).packets) this.obey(packet)
        }
    }

    private obey({ service, command, data }: Packet): void {
        const part = this.parts[service - FIRST_PART_SERVICE]
        if (!part) return
        if (part.kind === "sensor") {
            const value = command === (GET_REGISTER | READING) ? this.host.readSensor(part.name) : undefined
            if (value === undefined) return
            this.reading[0] = value
            this.report(service, command, this.readingBytes)
        } else if (command === (SET_REGISTER | INTENSITY) && data.length > 0) {
            this.host.driveOutput(part.name, part.kind === "relay" ? Math.min(data[0], 1) : brightness(data))
        } else if (command === (GET_REGISTER | INTENSITY)) {
            const level = this.host.outputLevel(part.name)
            const value = part.kind === "relay" ? Uint8Array.of(level) : Uint16Array.of(level * FULL_BRIGHTNESS)
            this.report(service, command, new Uint8Array(value.buffer))
        }
    }

    private report(service: number, command: number, data?: Uint8Array): void {
        this.host.sendFrame(encodeFrame(DEVICE_ID, 0, service, command, data))
    }

    private lookForRoleManager(frame: Uint8Array): void {
        const { device, packets } = decodeFrame(frame)
        for (const { service, command, data } of packets) {
            if (service !== CONTROL_SERVICE || command !== ANNOUNCE) continue
            const index = announcedClasses(data).indexOf(CLASSES.roles)
            if (index < 0) continue
            this.roleManager = { device: Uint8Array.from(device), service: index }
            if (this.announcement) this.bindRoles()
        }
    }

    /** The board would bind them in the same way by itself, but only once a second. */
    private bindRoles(): void {
        if (!this.roleManager) return
        const { device, service } = this.roleManager
        const roles = ["w0", ...this.parts.map((_, index) => `w${100 + index}`)]
        roles.forEach((role, index) => {
            const data = Uint8Array.of(...DEVICE_ID, SERIAL_SERVICE + index, ...new TextEncoder().encode(role))
            this.host.sendFrame(encodeFrame(device, FLAGS.command, service, SET_ROLE, data))
        })
    }
}

/** Sixteen bits hold four decimals, so that 0.3 comes back as 0.3. */
function brightness(data: Uint8Array): number {
    return Math.round(((data[0] | (data[1] << 8)) / FULL_BRIGHTNESS) * 1e4) / 1e4
}
