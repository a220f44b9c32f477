// Finds and opens serial ports, and says what to do when that fails.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs"
import { dirname, join } from "node:path"
import { SerialPort } from "serialport"
import { InputError } from "../../support/input-error"

/** Only an ESP32 behind a USB-to-serial chip heeds it. */
export const BAUD_RATE = 1_500_000

export type Family = "rp2040" | "esp32"

export interface PortInfo {
    path: string
    vendorId?: string
    productId?: string
    serialNumber?: string
}

/** An open port. */
export interface Port {
    write(bytes: Uint8Array): void
    close(): Promise<void>
}

export interface PortListener {
    onData(bytes: Uint8Array): void
    /** The port is gone, and closed. */
    onLost(): void
}

/** The USB vendor of an ESP32's native port. */
export const ESPRESSIF = "303a"
/** That of the CP2102. */
export const SILICON_LABS = "10c4"
/** USB vendors: Raspberry Pi; Espressif, and the makers of the serial chips on ESP32 boards. */
const VENDORS: Record<Family, string[]> = { rp2040: ["2e8a"], esp32: [ESPRESSIF, SILICON_LABS, "1a86", "0403"] }

/** There is nothing to talk to, which a later try may find changed. */
export class NoBoardError extends InputError {}

/** The port's serial chip cannot talk as fast as the runtime does. */
export class TooSlowError extends InputError {}

/** The library asks `udevadm`, which small systems and containers lack. */
export function linuxPorts(ttyFolder = "/sys/class/tty"): PortInfo[] {
    const names = existsSync(ttyFolder) ? readdirSync(ttyFolder).filter(name => /^tty(ACM|USB)/.test(name)) : []
    return names.flatMap(name => {
        try {
            let device = realpathSync(join(ttyFolder, name, "device"))
            while (!existsSync(join(device, "idVendor")) && device !== dirname(device)) device = dirname(device)
            const read = (file: string): string => readFileSync(join(device, file), "utf8").trim()
            const [productId, serialNumber] = ["idProduct", "serial"].map(file =>
                existsSync(join(device, file)) ? read(file) : undefined,
            )
            return [{ path: `/dev/${name}`, vendorId: read("idVendor"), productId, serialNumber }]
        } catch {
            // It was unplugged meanwhile.
            return []
        }
    })
}

export async function listPorts(): Promise<PortInfo[]> {
    if (process.platform === "linux") return linuxPorts()
    // On macOS, opening a /dev/tty.* waits for a carrier.
    return (await SerialPort.list()).map(port => ({ ...port, path: port.path.replace("/dev/tty.", "/dev/cu.") }))
}

/** What is known of the port at a path, which may be a link, as those in /dev/serial/by-id are. */
export function portAt(ports: PortInfo[], path: string): PortInfo {
    const names = [path, existsSync(path) ? realpathSync(path) : path]
    return { ...ports.find(port => names.includes(port.path)), path }
}

/** The ports that may be a board of this family, or of any. */
export function boardPorts(ports: PortInfo[], family?: Family): PortInfo[] {
    const vendors = family ? VENDORS[family] : Object.values(VENDORS).flat()
    return ports.filter(({ vendorId }) => vendors.includes(vendorId?.toLowerCase() ?? ""))
}

/** The one port that may be the board. It never guesses between two. */
export function choosePort(ports: PortInfo[], family?: Family): string {
    const paths = boardPorts(ports, family).map(({ path }) => path)
    if (paths.length === 1) return paths[0]
    if (paths.length > 1) throw new InputError(`more than one board: choose with --port ${paths.join(" or --port ")}`)
    const bootsel = family === "rp2040" ? " For a new Pico, hold its BOOTSEL button while you plug it in." : ""
    const others = ports.length > 0 ? ` (other ports: ${ports.map(({ path }) => path).join(", ")})` : ""
    throw new NoBoardError(
        `no board found. Plug one in, with a USB cable that carries data.${bootsel} ` +
            `If it is plugged in, name its port with --port${others}.`,
    )
}

/** Gives the function that finds this board again, as after a reset it may come back under another name. */
export async function follow(path: string, list = listPorts): Promise<() => Promise<string>> {
    const first = (await list()).find(port => port.path === path)
    if (!first?.serialNumber) return async () => path
    return async () => {
        const same = (await list()).filter(
            port => port.serialNumber === first.serialNumber && port.vendorId === first.vendorId,
        )
        // Cheap serial chips all have one number.
        if (same.some(port => port.path === path)) return path
        if (same.length === 1) return same[0].path
        throw new NoBoardError(`the board that was on ${path} is unplugged`)
    }
}

export function explainOpenError(path: string, { message }: Error): InputError {
    if (/no such file|file not found|no such device/i.test(message)) {
        return new NoBoardError(
            `no board at ${path}: there is no such port. Plug the board in, with a USB cable that carries data, and check the name.`,
        )
    }
    // Windows has one word for both, and no permissions on ports.
    if (/busy|cannot lock|temporarily unavailable|access denied/i.test(message)) {
        return new InputError(
            `${path} is busy. Close the program that has it open, such as weensy monitor, an editor or a serial terminal.`,
        )
    }
    if (/permission denied|not permitted/i.test(message)) {
        return new InputError(
            `no permission to open ${path}. Join the group that owns it ("sudo usermod -aG dialout $USER"; on Arch the group is uucp), then log in again.`,
        )
    }
    if (/baud|IOSSIOSPEED/i.test(message))
        return new TooSlowError(`${path} cannot talk at the runtime's speed of ${BAUD_RATE} baud`)
    return new InputError(`cannot open ${path} as a serial port (${message.replace(/^Error:? /, "")}). Check the name.`)
}

/** Takes the port for itself alone. Throws an InputError that says what to do. */
export async function openSerial(path: string, baudRate: number): Promise<SerialPort> {
    if (path === "" || (process.platform !== "win32" && existsSync(path) && !statSync(path).isCharacterDevice())) {
        throw new InputError(
            `"${path}" is not a serial port; one is named like /dev/ttyACM0, /dev/cu.usbmodem101 or COM3`,
        )
    }
    const port = new SerialPort({ path, baudRate, autoOpen: false })
    await new Promise<void>((resolve, reject) =>
        port.open(error => (error ? reject(explainOpenError(path, error)) : resolve())),
    )
    return port
}

/** At the runtime's speed. */
export async function openPort(path: string, listener: PortListener): Promise<Port> {
    const port = await openSerial(path, BAUD_RATE)
    let isClosed = false
    const close = (): Promise<void> => {
        isClosed = true
        return new Promise(resolve => (port.isOpen ? port.close(() => resolve()) : resolve()))
    }
    const lose = (): void => {
        if (!isClosed) void close().then(listener.onLost)
    }
    port.on("data", listener.onData).on("error", lose).on("close", lose)
    return {
        write(bytes) {
            // What a board does not take is dropped, as on any Jacdac bus, and not kept to arrive late.
            if (!isClosed && !port.writableNeedDrain) port.write(bytes)
        },
        close,
    }
}
