// Which part is on which pin, bus and chip, from what the drivers say of themselves and from the program's settings.
import {
    type BoardDefinition,
    type BoardPin,
    findPin,
    type HardwareSettings,
    type PinSetting,
    type ServiceSettings,
} from "./definition"

export type SpiRole = "miso" | "mosi" | "sck" | "cs"

/** What a driver said of itself; see `Use` in src/drivers/use.ts. */
export interface DriverUse {
    driver: string
    /** The sensors, actuators or button that it is wired to. */
    parts: string[]
    gpio?: number
    /** Which of the program's own PWM services it drives. */
    pwm?: number
    /** The same for all drivers that were made from one chip, or one 1-Wire line. */
    chipId?: number
    model?: string
    address?: number
    port?: Partial<Record<SpiRole, number>>
    quantity?: string
    channel?: number
    options?: Record<string, unknown>
}

export interface PartDeclaration {
    name: string
    kind: "sensor" | "actuator"
    isWired: boolean
    hasLevels?: boolean
    typical?: number
    range?: [number, number]
    unit?: string
    isCalibrated?: boolean
    timeoutMs?: number
}

export interface Connection {
    /** A function on pins, such as `digitalOut`, or a chip, such as `SHT3x`. */
    driver: string
    /** The sensor or actuator. None for a screen, for a measurement that nothing uses, or inside a driver of the user's. */
    part?: string
    /** Further parts on the very same driver. */
    otherParts: string[]
    pin?: BoardPin
    activeLow: boolean
    chipId?: number
    /** The chip on the bus, which for a DS18B20 may be a DS2482. */
    model: string
    /** On SPI. A pin is missing when the board has none of that name. */
    port?: Partial<Record<SpiRole, BoardPin>>
    /** Which pin of its chip. */
    channel?: number
    /** On the I2C bus. */
    address?: number
    /** What it measures, such as `temperature`. */
    quantity?: string
    /** Pairs of a raw reading and its value. */
    calibration?: [raw: number, value: number][]
    /** For `pwmOut` on a pin. */
    service?: ServiceSettings
    /** The driver's options as they were given. */
    options: Record<string, unknown>
}

export interface Wiring {
    board: BoardDefinition
    parts: PartDeclaration[]
    connections: Connection[]
    /** A pin is undefined when the board has none of that name. */
    i2c?: { sda?: BoardPin; scl?: BoardPin; given: [sda?: PinSetting, scl?: PinSetting] }
    /** The program's own settings, before the board's fill the gaps. */
    settings: HardwareSettings
}

export function describeWiring(
    board: BoardDefinition,
    settings: HardwareSettings,
    uses: DriverUse[],
    parts: PartDeclaration[],
): Wiring {
    const pwmServices = settings.services?.filter(({ service }) => service === "lightBulb") ?? []
    const connections = uses.map(({ driver, parts: [part, ...otherParts], address, quantity, ...use }): Connection => {
        const service = use.pwm === undefined ? undefined : pwmServices[use.pwm]
        const options = use.options ?? {}
        return {
            driver,
            chipId: use.chipId,
            model: use.model ?? driver,
            port:
                use.port &&
                Object.fromEntries(Object.entries(use.port).map(([role, gpio]) => [role, findPin(board, gpio)])),
            channel: use.channel,
            part,
            otherParts,
            pin: findPin(board, service ? service.pin : use.gpio),
            activeLow: Boolean((service ?? options).activeLow),
            address,
            quantity,
            calibration: options.calibration as Connection["calibration"],
            service,
            options,
        }
    })
    const { pinSDA, pinSCL } = { ...board.settings.i2c, ...settings.i2c }
    const i2c: Wiring["i2c"] =
        pinSDA === undefined && pinSCL === undefined
            ? undefined
            : { sda: findPin(board, pinSDA), scl: findPin(board, pinSCL), given: [pinSDA, pinSCL] }
    return { board, parts, connections, i2c, settings }
}

/** What to call a connection in a message. */
export function nameOf({ part, driver }: Connection): string {
    return part ?? (driver === "SSD1306" ? "screen" : driver)
}

/** The sensors, actuators or button on a connection. */
export function partsOn({ part, otherParts }: Connection): string[] {
    return part === undefined ? [] : [part, ...otherParts]
}

/** The connections of each chip that passes a test, with those that have a part first. */
export function byChip(connections: Connection[], isWanted: (connection: Connection) => unknown): Connection[][] {
    const wanted = connections.filter(isWanted)
    return [...new Set(wanted.map(each => each.chipId))].map(chipId =>
        wanted
            .filter(each => each.chipId === chipId)
            .toSorted((first, second) => Number(!first.part) - Number(!second.part)),
    )
}

/** The raw reading at which an analogue part gives a value; past the calibration, that of the nearest end. */
export function rawReading({ calibration }: Pick<Connection, "calibration">, value: number): number {
    if (!calibration) return value
    const points = calibration.toSorted((first, second) => first[1] - second[1])
    const index = points.findIndex(point => point[1] >= value)
    if (index <= 0) return points.at(index)![0]
    const [[lowRaw, low], [highRaw, high]] = points.slice(index - 1)
    return lowRaw + ((value - low) * (highRaw - lowRaw)) / (high - low)
}

export function isExpanderOutput({ driver }: Connection): boolean {
    return driver === "PCF8574 output" || driver === "TCA9554 output"
}
