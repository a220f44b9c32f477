// Puts on a simulated board the parts that its wiring names.
import { romOf, romWithSerial } from "../../tools/boards/one-wire-address"
import { thermistorRaw } from "../../tools/boards/thermistor"
import { type Connection, partsOn, rawReading, type Wiring } from "../../tools/boards/wiring"
import * as chips from "../chips"
import type { Clock, SimulatedChip, SpiPins } from "../chips"

const ON_I2C: Record<string, new (nowMs: Clock, address?: number) => SimulatedChip> = {
    ADS1115: chips.Ads1115,
    AHT20: chips.Aht20,
    BH1750: chips.Bh1750,
    BME280: chips.Bme280,
    DS1307: chips.Ds1307,
    DS2482: chips.Ds2482,
    DS3231: chips.Ds3231,
    PCF85063: chips.Pcf85063,
    PCF8574: chips.Pcf8574,
    SCD4x: chips.Scd4x,
    SHT3x: chips.Sht3x,
    SHT4x: chips.Sht4x,
    TCA9554: chips.Tca9554,
    VEML7700: chips.Veml7700,
}
const ON_SPI: Record<string, new (nowMs: Clock, pins: SpiPins) => SimulatedChip> = {
    DHT11: chips.Dht11,
    DHT22: chips.Dht22,
    DS18B20: chips.OneWireOnSpi,
    "HC-SR04": chips.Hcsr04,
    MAX31855: chips.Max31855,
    MAX31865: chips.Max31865,
    MAX6675: chips.Max6675,
    pulseRate: chips.PulseSource,
}

function makeChip({ driver, model = driver, address, port, options }: Connection, nowMs: Clock): SimulatedChip {
    if (model === "SSD1306") return new chips.Ssd1306(nowMs, address, options.height as number)
    if (!port) return new ON_I2C[model](nowMs, address)
    const chip = new ON_SPI[model](nowMs, {
        miso: port.miso?.gpio,
        mosi: port.mosi?.gpio,
        sck: port.sck?.gpio,
        cs: port.cs?.gpio,
    })
    if (chip instanceof chips.Max31865) chip.ratio = options.ratio as number
    return chip
}

function setChip(chip: SimulatedChip, connection: Connection, value: number): void {
    const { quantity, channel } = connection
    const { heightCm, pulsesPerLitre = 60 } = connection.options as Record<string, number | undefined>
    if (chip instanceof chips.Ads1115) chip.volts[channel!] = rawReading(connection, value)
    else if (chip instanceof chips.Pcf8574 || chip instanceof chips.Tca9554) chip.isClosed[channel!] = value >= 0.5
    else if (chip instanceof chips.Hcsr04) chip.distance = heightCm === undefined ? value : heightCm - value
    else if (chip instanceof chips.PulseSource) chip.rate = (value * pulsesPerLitre) / 60
    else Object.assign(chip, { [quantity!]: value })
}

/** The chips and the voltages of a wiring, driven by the parts' names and in their units. */
export class Rig {
    /** Those on the board's own buses. */
    readonly chips: SimulatedChip[] = []

    private readonly chipBehind = new Map<Connection, SimulatedChip>()

    /** `drivePin` puts a level, 0 to 1 of full scale, on an input. */
    constructor(
        private readonly wiring: Wiring,
        nowMs: Clock,
        private readonly drivePin: (gpio: number, level: number) => void,
    ) {
        const made = new Map<string, SimulatedChip>()
        for (const [index, connection] of wiring.connections.entries()) {
            const { address, port, chipId, driver, options } = connection
            if (address === undefined && !port) continue
            const key = port ? `SPI ${chipId}` : `I2C ${address}`
            let chip = made.get(key) ?? makeChip(connection, nowMs)
            made.set(key, chip)
            if (driver === "DS18B20" && (chip instanceof chips.OneWireOnSpi || chip instanceof chips.Ds2482)) {
                const probe = new chips.Ds18b20(
                    nowMs,
                    options.address ? romOf(String(options.address)) : romWithSerial(index),
                )
                chip.line.probes.push(probe)
                chip = probe
            }
            this.chipBehind.set(connection, chip)
        }
        this.chips.push(...made.values())
    }

    /** The chip behind a part, to give it a fault. */
    chipOf(part: string): SimulatedChip | undefined {
        const connection = this.connectionOf(part)
        return connection && this.chipBehind.get(connection)
    }

    /** Makes a sensor read a value, or with 1 holds a button down. False if no chip or pin is known to be behind it. */
    set(part: string, value: number): boolean {
        const connection = this.connectionOf(part)
        if (!connection) return false
        const { driver, pin, activeLow } = connection
        const chip = this.chipBehind.get(connection)
        if (chip) setChip(chip, connection, value)
        else if (!pin) return false
        else if (driver === "analogIn") this.drivePin(pin.gpio, rawReading(connection, value))
        else if (driver === "ntc") this.drivePin(pin.gpio, thermistorRaw(connection, value))
        else if (driver === "digitalIn" || driver === "button")
            this.drivePin(pin.gpio, value >= 0.5 === activeLow ? 0 : 1)
        else return false
        return true
    }

    private connectionOf(part: string): Connection | undefined {
        return this.wiring.connections.find(each => partsOn(each).includes(part))
    }
}
