// What rp2040js lacks to run the DeviceScript runtime: writable flash, an identity, a reset, and a USB host that waits.
import { type RP2040, Simulator, USBCDC } from "rp2040js"

const CYCLE_NANOS = 8
const FLASH_START = 0x10000000
const ROM_TABLE_POINTER = 0x14
const BREAKPOINT = 0xbe00
const SSI = { peripheral: 0x18000, data: 0x60, readUniqueId: 0x4b, answerBytes: 13 }
const RESETS = { peripheral: 0x4000c, spi0: 1 << 16 }
const SPI_DATA = 0x08
const AIRCR = { offset: 0xd0c, resetRequest: 4 }
/** A third of 5 V, by which the runtime tells a Pico from a Pico W. */
const SUPPLY = { channel: 3, counts: 2068 }
/** Typical times of the Pico's W25Q16JV, during which the runtime has its interrupts off. */
const FLASH_NANOS = { eraseByte: 45e6 / 4096, programByte: 0.4e6 / 256 }

export interface ChipOptions {
    bootRom: Uint8Array
    flash: Uint8Array
    onFlashWrite(): void
}

/** One RP2040 from reset to reset. */
export class Chip {
    readonly mcu: RP2040
    /** Set when the program asks for a reset: go on with a new chip on the same flash. */
    hasReset = false
    /** Why the processor can never go on, if it has met a breakpoint or an undefined instruction. */
    fault: string | undefined
    /** Called as a byte begins to leave one of the two SPI controllers; gives the one that comes in. */
    onSpiByte?: (controller: number, byte: number) => number

    private readonly clock: Simulator["clock"]
    private readonly romHooks = new Map<number, () => void>()
    private isInterrupted = false

    constructor({ bootRom, flash, onFlashWrite }: ChipOptions) {
        const { rp2040: mcu, clock } = new Simulator()
        this.mcu = mcu
        this.clock = clock
        mcu.logger = { debug() {}, info() {}, warn() {}, error() {} }
        new Uint8Array(mcu.bootrom.buffer).set(bootRom)
        mcu.reset()
        mcu.flash.set(flash)
        mcu.core.PC = FLASH_START
        mcu.onBreak = () => this.takeBreakpoint()

        const { registers } = mcu.core
        this.hookRom("RE", () => {
            mcu.flash.fill(0xff, registers[0], registers[0] + registers[1])
            clock.tick(registers[1] * FLASH_NANOS.eraseByte)
        })
        this.hookRom("RP", () => {
            for (let at = 0; at < registers[2]; at++) mcu.flash[registers[0] + at] &= mcu.readUint8(registers[1] + at)
            clock.tick(registers[2] * FLASH_NANOS.programByte)
            onFlashWrite()
        })
        mcu.adc.channelValues[SUPPLY.channel] = SUPPLY.counts
        this.paceSpi()
        this.answerUniqueId()
        this.watchForReset()
    }

    get nowMs(): number {
        return this.clock.nanos / 1e6
    }

    /** Runs until the clock reads `untilMs`, or a reset, a fault or `interrupt`. */
    runUntil(untilMs: number): void {
        const { clock } = this
        const { core } = this.mcu
        const untilNanos = untilMs * 1e6
        this.isInterrupted = this.hasReset || this.fault !== undefined
        while (clock.nanos < untilNanos && !this.isInterrupted) {
            if (!core.waiting) clock.tick(core.executeInstruction() * CYCLE_NANOS)
            else clock.tick(Math.max(1, Math.min(clock.nanosToNextAlarm || Infinity, untilNanos - clock.nanos)))
        }
    }

    /** Lets time pass within one instruction, for a part that the processor waits on. */
    spend(durationMs: number): void {
        this.clock.tick(durationMs * 1e6)
    }

    /** Makes `runUntil` return after this instruction. */
    interrupt(): void {
        this.isInterrupted = true
    }

    /** Plugs in a host with the serial port open, and gives the function that writes to it. Call before running. */
    attachUsb(onData: (bytes: Uint8Array) => void): (bytes: Uint8Array) => void {
        const usb = this.mcu.usbCtrl
        const cdc = new USBCDC(usb)
        cdc.onSerialData = onData
        // The stock host answers each read at once, if need be with nothing. That interrupts the processor every
        // 10 µs, which is slow, and hides a runtime that would sleep for ever.
        const unsent: number[] = []
        let read: { endpoint: number; size: number } | undefined
        const deliver = (): void => {
            if (!read || unsent.length === 0) return
            usb.endpointReadDone(read.endpoint, Uint8Array.from(unsent.splice(0, read.size)))
            read = undefined
        }
        usb.onEndpointRead = (endpoint, size) => {
            if (endpoint !== 0) read = { endpoint, size }
            deliver()
        }
        return bytes => {
            for (const byte of bytes) unsent.push(byte)
            deliver()
        }
    }

    /** Replaces a function of the boot ROM, which lists them by two-letter codes. */
    private hookRom(code: string, body: () => void): void {
        const rom = new Uint16Array(this.mcu.bootrom.buffer)
        const wanted = code.charCodeAt(0) | (code.charCodeAt(1) << 8)
        for (let entry = rom[ROM_TABLE_POINTER / 2] / 2; rom[entry]; entry += 2) {
            if (rom[entry] !== wanted) continue
            const address = rom[entry + 1] & ~1
            rom[address / 2] = BREAKPOINT
            this.romHooks.set(address, body)
        }
    }

    private takeBreakpoint(): void {
        const { core } = this.mcu
        const address = core.PC - core.breakRewind
        const hook = this.romHooks.get(address)
        if (hook) {
            hook()
            core.PC = core.LR & ~1
        } else {
            this.fault = `the processor stopped at 0x${address.toString(16)}`
            this.interrupt()
        }
    }

    /** In rp2040js a byte leaves in no time, and the reset with which each configuration begins empties no queue. */
    private paceSpi(): void {
        const resets = this.mcu.peripherals[RESETS.peripheral]
        for (const [index, spi] of this.mcu.spi.entries()) {
            let heard = 0
            const sent = this.clock.createAlarm(() => spi.completeTransmit(heard))
            spi.onTransmit = byte => {
                heard = this.onSpiByte?.(index, byte) ?? 0
                sent.schedule((1e9 * spi.dataBits) / spi.clockFrequency)
            }
            const write = resets.writeUint32.bind(resets)
            resets.writeUint32 = (offset, value) => {
                write(offset, value)
                if (offset !== 0 || !(value & (RESETS.spi0 << index))) return
                sent.cancel()
                spi.txFIFO.reset()
                spi.completeTransmit(0)
                while (!spi.rxFIFO.empty) spi.readUint32(SPI_DATA)
            }
        }
    }

    /** The runtime takes its Jacdac identity from the flash chip. */
    private answerUniqueId(): void {
        const ssi = this.mcu.peripherals[SSI.peripheral]
        const [read, write] = [ssi.readUint32.bind(ssi), ssi.writeUint32.bind(ssi)]
        let bytesLeft = 0
        ssi.writeUint32 = (offset, value) => {
            if (offset === SSI.data && value === SSI.readUniqueId) bytesLeft = SSI.answerBytes
            write(offset, value)
        }
        ssi.readUint32 = offset => (offset === SSI.data && bytesLeft > 0 ? 0x11 * bytesLeft-- : read(offset))
    }

    private watchForReset(): void {
        const { ppb } = this.mcu
        const write = ppb.writeUint32.bind(ppb)
        ppb.writeUint32 = (offset, value) => {
            if (offset !== AIRCR.offset || !(value & AIRCR.resetRequest)) return write(offset, value)
            this.hasReset = true
            this.interrupt()
        }
    }
}
