// Which part is on which pin, bus and chip, from what the drivers say of themselves and from the program's settings.
import {
    type BoardDefinition,
    type BoardPin,
    findPin,
    type HardwareSettings,
    type PinSetting,
    type ServiceSettings,
} from "./definition"
import type { DriverUse, PartDeclaration } from "../../sim/trial/simulated-board"

export type DriverName =
    | "digitalIn"
    | "digitalOut"
    | "analogIn"
    | "pwmOut"
    | "SHT3x"
    | "AHT20"
    | "BH1750"
    | "SSD1306"
    | "jacdacSensor"
    | "jacdacRelay"

export interface Connection {
    driver: DriverName
    /** The sensor or actuator. None for a screen, for a measurement that nothing uses, or inside a driver of the user's. */
    part?: string
    /** Further parts on the very same driver. */
    otherParts: string[]
    pin?: BoardPin
    activeLow: boolean
    /** On the I2C bus. */
    address?: number
    /** The field of the simulated chip that it reads: `temperature`, `humidity` or `lux`. */
    quantity?: string
    /** For `analogIn`: pairs of a raw reading, 0 to 1, and its value. */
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
            driver: driver as DriverName,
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

/** The raw reading, 0 to 1, at which an analogue part gives a value; past the calibration, that of the nearest end. */
export function rawReading({ calibration }: Connection, value: number): number {
    if (!calibration) return value
    const points = calibration.toSorted((first, second) => first[1] - second[1])
    const index = points.findIndex(point => point[1] >= value)
    if (index <= 0) return points.at(index)![0]
    const [[lowRaw, low], [highRaw, high]] = points.slice(index - 1)
    return lowRaw + ((value - low) * (highRaw - lowRaw)) / (high - low)
}
