// The parts of a wiring file on an emulated Pico's pins, converter and buses.
import { GPIOPinState } from "rp2040js"
import { ANALOG_DRIVERS } from "../../../tools/boards/drivers"
import { type Connection, type Wiring } from "../../../tools/boards/wiring"
import { type Clock, I2cChip, SpiChip } from "../../chips"
import { isOnHardware, isPinOutput, LiveParts, partsBeside } from "../../trial/live-parts"
import { InputError } from "../../../support/input-error"
import type { TargetHost } from "../target"
import type { Chip } from "./chip"
import { attachI2c } from "./i2c"
import { attachSpi } from "./spi"

const FIRST_ANALOG_GPIO = 26
const FULL_SCALE_COUNTS = 4095
const PWM_FUNCTION = 4
const BITS_PER_I2C_BYTE = 9
const DEFAULT_I2C_KHZ = 100

/** An output that the emulator cannot see would pass for one that is off. */
export function checkEmulable(wiring: Wiring, file: string): void {
    const unknown = partsBeside(wiring, wiring.connections.filter(isOnHardware)).map(({ name }) => name)
    if (unknown.length === 0) return
    throw new InputError(
        `the emulator has no part for ${unknown.join(", ")}: it knows weensy's own drivers on pins, I2C and SPI`,
        { file },
    )
}

export class WiredParts {
    readonly bench: LiveParts
    private chip!: Chip

    constructor(
        private readonly wiring: Wiring,
        private readonly host: Pick<TargetHost, "readSensor" | "driveOutput">,
        private readonly nowMs: Clock,
    ) {
        this.bench = new LiveParts(wiring, host, nowMs, (gpio, level) => this.drivePin(gpio, level))
    }

    /** For each new chip, before it runs. */
    attach(chip: Chip): void {
        this.chip = chip
        const { adc, gpio, i2c, pwm } = chip.mcu
        const convert = adc.onADCRead
        adc.onADCRead = channel => {
            this.bench.sense(
                ({ driver, pin }) => ANALOG_DRIVERS.includes(driver) && pin?.gpio === FIRST_ANALOG_GPIO + channel,
            )
            convert(channel)
        }

        const { sda } = this.wiring.i2c ?? {}
        const byteMs = BITS_PER_I2C_BYTE / (this.wiring.settings.i2c?.kHz ?? DEFAULT_I2C_KHZ)
        if (sda)
            attachI2c(
                i2c[(sda.gpio >> 1) & 1],
                address => this.chipAt(address),
                () => chip.spend(byteMs),
            )

        const onSpi = this.bench.chips.filter(each => each instanceof SpiChip)
        attachSpi(chip, onSpi, this.nowMs, miso => this.bench.sense(({ port }) => port?.miso?.gpio === miso))
        this.bench.releaseButtons()

        const outputs = this.wiring.connections.filter(isPinOutput)
        for (const output of outputs) gpio[output.pin!.gpio].addListener(() => this.report(output))
        const write = pwm.writeUint32.bind(pwm)
        pwm.writeUint32 = (offset, value) => {
            write(offset, value)
            for (const output of outputs) this.report(output)
        }
    }

    /** Nothing tells when a pin is read, so switches are set every few milliseconds. */
    refreshSwitches(): void {
        this.bench.sense(({ driver }) => driver === "digitalIn")
    }

    private chipAt(address: number): I2cChip | undefined {
        this.bench.sense(connection => connection.address === address)
        return this.bench.chips.filter(each => each instanceof I2cChip).find(each => each.address === address)
    }

    private drivePin(gpio: number, level: number): void {
        const { mcu } = this.chip
        const clamped = Math.min(1, Math.max(0, level))
        mcu.gpio[gpio].setInputValue(clamped >= 0.5)
        if (gpio >= FIRST_ANALOG_GPIO)
            mcu.adc.channelValues[gpio - FIRST_ANALOG_GPIO] = Math.round(clamped * FULL_SCALE_COUNTS)
    }

    private report({ part, pin, activeLow }: Connection): void {
        const share = this.shareHigh(pin!.gpio)
        if (part !== undefined) this.host.driveOutput(part, share === undefined ? 0 : activeLow ? 1 - share : share)
    }

    /** Undefined while the pin is not driven, which leaves a relay open whichever way it is wired. */
    private shareHigh(number: number): number | undefined {
        const { gpio, pwm } = this.chip.mcu
        const { value, functionSelect } = gpio[number]
        if (functionSelect === PWM_FUNCTION) {
            const { cc, top } = pwm.channels[(number >> 1) & 7]
            const duty = (number & 1 ? cc >>> 16 : cc & 0xffff) / (top + 1)
            return Math.min(1, Math.round(duty * 100) / 100)
        }
        return value === GPIOPinState.High ? 1 : value === GPIOPinState.Low ? 0 : undefined
    }
}
