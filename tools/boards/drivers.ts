// What the build knows of each driver's hardware: its pins' names, and what has to be soldered beside it.
import type { BoardDefinition, BoardPin } from "./definition"
import type { Connection, SpiRole } from "./wiring"

export const ANALOG_DRIVERS = ["analogIn", "ntc"]

const LINE = { miso: "data", mosi: "drive" }
const THERMOCOUPLE = { sck: "sck", miso: "miso", cs: "cs" }

/** Each pin of a part on SPI, by its name in the driver's options. */
const PIN_NAMES: Record<string, Partial<Record<SpiRole, string>>> = {
    DS18B20: LINE,
    DHT11: LINE,
    DHT22: LINE,
    "HC-SR04": { mosi: "trigger", miso: "echo" },
    pulseRate: { miso: "pulses" },
    MAX31855: THERMOCOUPLE,
    MAX6675: THERMOCOUPLE,
    MAX31865: { ...THERMOCOUPLE, mosi: "mosi" },
}

export function spiPins({ model, port }: Connection): { role: SpiRole; name: string; pin?: BoardPin }[] {
    const names = Object.entries(PIN_NAMES[model] ?? {}) as [SpiRole, string][]
    return names.map(([role, name]) => ({ role, name, pin: port?.[role] }))
}

/** Such as `esp32c3`. */
export function processorOf({ settings }: BoardDefinition): string {
    return (settings as { archId?: string }).archId ?? ""
}

/**
 * On an S2 or S3 the first analogue read gives the pad to the RTC for good, and the runtime's pull-down is that of the
 * other, digital side (ESP-IDF 5.0.5: `s_adc_io_init` and `gpio_pulldown_en`).
 */
export function lacksPullDown({ driver, pin }: Connection, board: BoardDefinition): boolean {
    if (driver !== "analogIn") return false
    return !pin?.functions.includes("io") || ["esp32s2", "esp32s3"].includes(processorOf(board))
}

function inOhms(ohms: number): string {
    return ohms >= 1000 ? `${ohms / 1000} kΩ` : `${ohms} Ω`
}

/** The resistors and transistors that a connection needs, a line for each. */
export function extraParts(connection: Connection, board: BoardDefinition): string[] {
    const { model, port, pin, options } = connection
    const [miso, mosi] = [port?.miso?.label, port?.mosi?.label]
    if (lacksPullDown(connection, board)) return [`1 MΩ from ${pin?.label} to GND`]
    switch (model) {
        case "DS18B20":
        case "DHT11":
        case "DHT22":
            return [
                `4.7 kΩ from ${miso} to 3.3 V`,
                `an NPN transistor, such as a 2N3904: collector to ${miso}, emitter to GND`,
                // An ESP32 pulls the pin up for a moment after each transfer.
                `4.7 kΩ from its base to ${mosi}, and 4.7 kΩ from its base to GND`,
            ]
        case "DS1307":
            return ["it takes 5 V: remove its board's own pull-ups, and fit 4.7 kΩ from SDA and from SCL to 3.3 V"]
        case "HC-SR04":
            return [`its echo is 5 V: 1 kΩ from Echo to ${miso}, and 2 kΩ from ${miso} to GND`]
        case "pulseRate":
            return [
                `if its pulses are 5 V: 15 kΩ from its signal to ${miso}, and 27 kΩ from ${miso} to GND`,
                ...(port?.miso?.functions.includes("io") ? [] : [`if they are not: 10 kΩ from ${miso} to 3.3 V`]),
            ]
        case "ntc": {
            const [thermistorEnd, resistorEnd] = options.toGround ? ["GND", "3.3 V"] : ["3.3 V", "GND"]
            const resistor = inOhms((options.resistorOhms ?? options.ohms ?? 10_000) as number)
            return [
                `the thermistor from ${pin?.label} to ${thermistorEnd}, and ${resistor} from ${pin?.label} to ${resistorEnd}`,
            ]
        }
        default:
            return []
    }
}
