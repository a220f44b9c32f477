// A serial port in the form that esptool-js takes, which is a browser's.
import { promisify } from "node:util"
import type { SerialPort } from "serialport"
import { openSerial, type PortInfo } from "../serial/port"

interface Signals {
    dataTerminalReady?: boolean
    requestToSend?: boolean
}

export class WebSerialPort {
    readable: ReadableStream<Uint8Array> | null = null
    writable: WritableStream<Uint8Array> | null = null

    private port?: SerialPort
    private readonly signals = { dtr: true, rts: true }

    constructor(private readonly info: PortInfo) {}

    getInfo(): { usbVendorId?: number; usbProductId?: number } {
        const number = (hex?: string): number | undefined => (hex ? parseInt(hex, 16) : undefined)
        return { usbVendorId: number(this.info.vendorId), usbProductId: number(this.info.productId) }
    }

    async open({ baudRate }: { baudRate: number }): Promise<void> {
        const port = (this.port = await openSerial(this.info.path, baudRate))
        // A lost port shows as an answer that does not come.
        port.on("error", () => {})
        this.readable = new ReadableStream({
            start: controller => void port.on("data", bytes => controller.enqueue(bytes)),
            cancel: () => void port.removeAllListeners("data"),
        })
        this.writable = new WritableStream({ write: bytes => void port.write(bytes) })
    }

    async setBaudRate(baudRate: number): Promise<void> {
        await promisify(this.port!.update.bind(this.port))({ baudRate })
    }

    /** A port without these lines can still reach a board that was put into its loader by hand. */
    setSignals({ dataTerminalReady, requestToSend }: Signals): Promise<void> {
        this.signals.dtr = dataTerminalReady ?? this.signals.dtr
        this.signals.rts = requestToSend ?? this.signals.rts
        return new Promise(resolve => (this.port ? this.port.set(this.signals, () => resolve()) : resolve()))
    }

    close(): Promise<void> {
        const { port } = this
        this.port = undefined
        this.readable = this.writable = null
        return new Promise(resolve => (port?.isOpen ? port.close(() => resolve()) : resolve()))
    }
}
