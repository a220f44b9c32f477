// The loader in an ESP32's ROM, through esptool-js. It answers whatever the flash holds, and at any speed.
import { createHash } from "node:crypto"
import { setTimeout as sleep } from "node:timers/promises"
import { ESPLoader, Transport } from "esptool-js"
import { InputError } from "../../support/input-error"
import type { PortInfo } from "../serial/port"
import { type Chip, chipOf, noLoader } from "./chip"
import { WebSerialPort } from "./web-serial"

/** Every serial chip on an ESP32 board can do this. */
const BAUD_RATE = 460_800
const RESET_PULSE_MS = 200
const CHECKSUM_MS = 3000
const SILENT = { clean() {}, write() {}, writeLine() {} }

/** Some of its traces are printed whether they are asked for or not. */
class QuietTransport extends Transport {
    override trace(): void {}
}

function md5(bytes: Uint8Array): string {
    return createHash("md5").update(bytes).digest("hex")
}

export class Loader {
    private constructor(
        private readonly tool: ESPLoader,
        readonly chip: Chip,
        /** As the runtime makes it of the MAC address. */
        readonly boardId: string,
    ) {}

    /** Resets the board into its loader, which frees its pins, and afterwards into whatever it then holds. */
    static async use<Result>(port: PortInfo, work: (loader: Loader) => Promise<Result>): Promise<Result> {
        const transport = new QuietTransport(new WebSerialPort(port) as unknown as Transport["device"])
        const tool = new ESPLoader({ transport, baudrate: BAUD_RATE, terminal: SILENT })
        try {
            const description = await tool.main()
            const mac = (await tool.chip.readMac(tool)).replaceAll(":", "")
            return await work(new Loader(tool, chipOf(tool.chip.CHIP_NAME, description), `fe${mac}ff`))
        } catch (error) {
            if (error instanceof InputError) throw error
            if (!tool.chip) throw noLoader(port.path)
            throw new InputError(
                `the loader of the board on ${port.path} has failed (${(error as Error).message}), so the board may have no firmware. Try another cable or USB socket.`,
            )
        } finally {
            // The library's own reset lets go of the line without having pulled it.
            await transport.setSignals(false, true)
            await sleep(RESET_PULSE_MS)
            await transport.setSignals(false, false)
            await transport.disconnect()
        }
    }

    async read(at: number, length: number): Promise<Buffer> {
        const bytes = Buffer.from(await this.tool.readFlash(at, length))
        // The library leaves the checksum that follows unread.
        const checksum = Buffer.from(await this.tool.transport.read(CHECKSUM_MS)).toString("hex")
        if (checksum !== md5(bytes)) throw new Error("what was read is damaged")
        return bytes
    }

    async holds(at: number, bytes: Uint8Array): Promise<boolean> {
        return (await this.tool.flashMd5sum(at, bytes.length)) === md5(bytes)
    }

    /** Erases the sectors that the bytes touch, writes them, and checks them. */
    async write(at: number, bytes: Uint8Array): Promise<void> {
        await this.tool.writeFlash({
            fileArray: [{ address: at, data: Uint8Array.from(bytes) }],
            flashMode: "keep",
            flashFreq: "keep",
            flashSize: "keep",
            eraseAll: false,
            compress: true,
            calculateMD5Hash: md5,
        })
    }

    async eraseAll(): Promise<void> {
        await this.tool.eraseFlash()
    }
}
