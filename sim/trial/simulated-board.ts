// The host's side of src/testing/stand-in.ts: the pins, the PWM and the buses that the desktop VM lacks.
import { type Clock, I2cChip, SelectedChip, shiftByte, type SimulatedChip, SpiChip } from "../chips"
import type { BoardDefinition } from "../../tools/boards/definition"
import type { DriverUse, PartDeclaration } from "../../tools/boards/wiring"
import { putAnswer, requestIn } from "./host-call"

/** The buffer of an I2C transfer, as `transact` in the stand-in lays it out. */
const TRANSFER = { mark: "~i2c", addressAt: 4, statusAt: 5, lengthAt: 6, requestAt: 8 }
/** The buffers of an SPI transfer, and of a change of a pin's mode, likewise. */
const SPI = { mark: "~spi", bytesAt: 4 }
const PIN = { mark: "~pin", gpioAt: 4, modeAt: 5, valueAt: 8, refused: -1 }
const MARK_BYTES = 4
/** The runtime's own, but for `hangs`. */
const STATUS = { done: 0, writeRefused: -1, readRefused: -2, hangs: 1 }
const MODE = { kind: 0x0f, input: 1, output: 2, analog: 3, high: 0x10, low: 0x20 }
const PWM_STEPS = 1024
const CONVERTER_STEPS = 4096
/** Where a pin that nothing drives happens to sit: the worst place, as it looks like a reading. */
const FLOATING_LEVEL = 0.55

type Request =
    | ["pin", index: number]
    | ["spi", gpios: number[], mode: number, hz: number]
    | ["duty", pwm: number, duty: number]
    | ["jacdac", part: string]
    | ["module", part: string, level: number]
    | ["use", DriverUse]
    | ["part", PartDeclaration]
    | ["wired"]

export class SimulatedBoard {
    /** What drives each pin from outside, by GPIO number, from 0 to 1 of full scale. A pin left out floats. */
    readonly inputs = new Map<number, number | (() => number)>()
    /** Each change of a level that the board drives. */
    readonly outputChanges: { atMs: number; gpio: number; level: 0 | 1 }[] = []
    /** By the order in which the program starts its PWM services. */
    readonly duties: number[] = []
    readonly chips: SimulatedChip[] = []
    /** Set to answer for every Jacdac driver, by its part's name, in place of modules on a bus. */
    jacdacReading?: (part: string) => number
    /** Called when the program's top-level code has run, before its tree starts. */
    onWiring?: (uses: DriverUse[], parts: PartDeclaration[]) => void
    /** Called before each I2C transfer, to let time pass as on a slow board, or to bring its chip up to date. */
    onTransfer?: (address: number) => void
    /** Called before each SPI transfer, with the pins that it has. */
    onExchange?: (gpios: ReadonlySet<number | undefined>) => void
    /** Called before a pin is read. */
    onPinRead?: (gpio: number) => void
    /** Called when the program has set a pin's mode or a PWM's duty. */
    onOutput?: () => void
    onModuleOutput?: (part: string, level: number) => void
    longestTransferBytes = 0

    private spiFreeUs = 0
    /** A pin stays with the SPI controller until its mode is set. */
    private readonly spiGpios = new Set<number | undefined>()
    private readonly spi = { hz: 0, mode: 0, has: (gpio?: number) => this.spiGpios.has(gpio) }
    private readonly levels = new Map<number, 0 | 1>()
    private readonly floatingLevels = new Map<number, number>()
    private readonly uses: DriverUse[] = []
    private readonly parts: PartDeclaration[] = []

    constructor(
        private readonly definition: BoardDefinition,
        private readonly nowMs: Clock,
    ) {}

    /** The level that the board last drove a pin to. */
    output(gpio: number): 0 | 1 | undefined {
        return this.levels.get(gpio)
    }

    /** For the VM's option of this name. */
    readonly onHostCall = (bytes: Uint8Array): boolean => {
        const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
        const mark = buffer.toString("latin1", 0, MARK_BYTES)
        if (mark === PIN.mark) {
            buffer.writeDoubleLE(this.setMode(buffer[PIN.gpioAt], buffer[PIN.modeAt]), PIN.valueAt)
            return true
        }
        if (mark === SPI.mark) {
            this.exchange(buffer.subarray(SPI.bytesAt))
            return true
        }
        if (mark === TRANSFER.mark) {
            const answerAt = TRANSFER.requestAt + buffer.readUInt16LE(TRANSFER.lengthAt)
            // Copied, as a chip may keep it.
            const request = Buffer.from(buffer.subarray(TRANSFER.requestAt, answerAt))
            const status = this.transfer(buffer[TRANSFER.addressAt], request, buffer.subarray(answerAt))
            buffer.writeInt8(status, TRANSFER.statusAt)
            return true
        }
        const request = requestIn(bytes) as Request | undefined
        if (request) putAnswer(bytes, this.answer(request))
        return request !== undefined
    }

    private answer(request: Request): unknown {
        switch (request[0]) {
            case "pin": {
                const pin = this.definition.pins[request[1]]
                return pin && [pin.runtimeLabel, pin.gpio]
            }
            case "spi":
                for (const gpio of request[1]) this.spiGpios.add(gpio)
                return void Object.assign(this.spi, { mode: request[2], hz: request[3] })
            case "duty":
                this.duties[request[1]] = request[2] < 1 / PWM_STEPS ? 0 : request[2]
                return this.onOutput?.()
            case "jacdac":
                return this.jacdacReading?.(request[1])
            case "module":
                return this.onModuleOutput?.(request[1], request[2])
            case "use":
                this.uses.push(request[1])
                return this.jacdacReading !== undefined
            case "part":
                return this.parts.push(request[1])
            case "wired":
                return this.onWiring?.(this.uses.splice(0), this.parts.splice(0))
        }
    }

    /** Gives the pin's value in that mode, as the runtimes' `setMode` and `value` do together. */
    private setMode(gpio: number, mode: number): number {
        this.spiGpios.delete(gpio)
        const kind = mode & MODE.kind
        if (kind === MODE.output) {
            const level = mode & MODE.high ? 1 : 0
            if (level !== this.output(gpio)) this.outputChanges.push({ atMs: this.nowMs(), gpio, level })
            this.levels.set(gpio, level)
            for (const chip of this.chips)
                if (chip instanceof SelectedChip && chip.pins.cs === gpio) chip.select(level === 0)
            this.onOutput?.()
            return level
        }
        if (mode & (MODE.high | MODE.low)) this.floatingLevels.set(gpio, mode & MODE.high ? 1 : 0)
        this.onPinRead?.(gpio)
        const source = this.inputs.get(gpio)
        const level =
            (typeof source === "function" ? source() : source) ?? this.floatingLevels.get(gpio) ?? FLOATING_LEVEL
        if (kind === MODE.input) return level > 0.5 ? 1 : 0
        if (kind !== MODE.analog) return NaN
        if (!this.definition.pins.find(pin => pin.gpio === gpio)?.functions.includes("analogIn")) return PIN.refused
        return Math.max(0, Math.min(CONVERTER_STEPS - 1, Math.round(level * CONVERTER_STEPS))) / CONVERTER_STEPS
    }

    private exchange(bytes: Uint8Array): void {
        this.onExchange?.(this.spiGpios)
        const chips = this.chips.filter(chip => chip instanceof SpiChip)
        // The stand-in waits in whole milliseconds, so it may come back just before a real controller would.
        this.spiFreeUs = Math.max(this.spiFreeUs, 1000 * this.nowMs())
        for (const [index, byte] of bytes.entries()) {
            bytes[index] = shiftByte(chips, this.spi, byte, this.spiFreeUs)
            this.spiFreeUs += 8e6 / this.spi.hz
        }
    }

    /** Fills `answer`, and gives a status. */
    private transfer(address: number, request: Uint8Array, answer: Uint8Array): number {
        this.longestTransferBytes = Math.max(this.longestTransferBytes, request.length, answer.length)
        this.onTransfer?.(address)
        const chip = this.chips.filter(each => each instanceof I2cChip).find(each => each.address === address)
        if (chip?.fault === "hang") return STATUS.hangs
        if (request.length > 0 && !chip?.write(request)) return STATUS.writeRefused
        if (answer.length === 0) return STATUS.done
        const bytes = chip?.read(answer.length)
        if (!bytes) return STATUS.readRefused
        answer.set(bytes)
        return STATUS.done
    }
}
