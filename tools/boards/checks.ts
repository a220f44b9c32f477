// What is wrong with a wiring. Each finding names the part.
import { chipFaults, chipWarnings } from "./chip-checks"
import { type BoardPin, findPin } from "./definition"
import { ANALOG_DRIVERS, lacksPullDown, spiPins } from "./drivers"
import { about, type Finding, labelsOf, labelsWith, list, noSuchPin } from "./finding"
import { spiFaults, spiWarnings } from "./spi-checks"
import { thermistorFaults } from "./thermistor"
import { unitFaults } from "./units"
import { byChip, type Connection, nameOf, type Wiring } from "./wiring"

export type { Finding }

interface Claim {
    pin: BoardPin
    user: string
}

const PIN_DRIVERS = ["digitalIn", "digitalOut", "button", ...ANALOG_DRIVERS]
const OUTPUT_DRIVERS = ["digitalOut", "pwmOut"]
const ADS1115_VOLTS = 4.096
const ESP32_PWM_TIMERS = 4
/** Each has two neighbouring GPIOs, and again the two that are 16 higher. */
const RP2040_PWM_SLICES = 8
/** See src/drivers/rp2040.ts. A driver takes the pin back, but what the runtime set up before does not. */
const RP2040_BORROWED_GPIO = 28

const BOARD_USERS: Record<string, string> = { led: "the board's LED", log: "the serial log", jacdac: "the Jacdac bus" }
const RESTLESS_PINS: Record<string, string> = {
    boot: "a strapping pin",
    bootUart: "a pin of the boot messages' UART",
    debug: "a JTAG pin",
    flash: "a pin of the flash",
    "octal-flash": "a pin of the flash or PSRAM on some modules",
    psram: "a pin of the PSRAM",
    usb: "a USB pin",
}

/** Each `pin…` entry of some settings, by its path. */
function pinSettings(settings: unknown, path: string[] = []): [path: string[], setting: unknown][] {
    if (typeof settings !== "object" || settings === null) return []
    return Object.entries(settings).flatMap(([key, value]): [string[], unknown][] =>
        /^pin(?!s$)/.test(key) ? [[[...path, key], value]] : pinSettings(value, [...path, key]),
    )
}

function userOfSetting({ settings, connections }: Wiring, [section, key]: string[]): string {
    if (section === "i2c") return `I2C ${key.slice(3)}`
    if (section !== "services") return BOARD_USERS[section] ?? `the ${section} setting`
    const service = settings.services![Number(key)]
    const connection = connections.find(each => each.service === service)
    return connection ? nameOf(connection) : `the ${service.name ?? service.service} service`
}

function* claims(wiring: Wiring): Generator<Claim | Finding> {
    const { board, connections } = wiring
    const configured = pinSettings(wiring.settings)
    for (const pin of board.pins) {
        const isMoved = configured.some(([path]) => path[0] !== "services" && path.join(".") === pin.takenBy)
        if (!pin.takenBy || isMoved) continue
        const path = pin.takenBy.replace(/^services/, "built-in service").split(".")
        yield { pin, user: userOfSetting(wiring, path) }
    }
    for (const [path, setting] of configured) {
        const pin = findPin(board, setting)
        const user = userOfSetting(wiring, path)
        if (board.family === "rp2040" && pin?.gpio === RP2040_BORROWED_GPIO) {
            yield {
                text: `${user}: weensy borrows ${pin.label} at boot, which undoes this; use another pin`,
                clue: pin.label,
            }
        } else if (pin) yield { pin, user }
        else if (setting !== -1) {
            yield {
                text: `${user}: ${board.name} has no pin ${setting}; it has ${labelsOf(board.pins)}`,
                clue: `${setting}`,
            }
        }
    }
    for (const connection of connections) {
        const { pin, service, driver, otherParts } = connection
        if (pin && !service) yield { pin, user: nameOf(connection) }
        // Two sensors may read one input; two actuators would fight.
        if (pin && OUTPUT_DRIVERS.includes(driver)) for (const user of otherParts) yield { pin, user }
    }
    yield* spiClaims(connections)
}

/** Chips with a CS pin may share the others, each in the same role. */
function* spiClaims(connections: Connection[]): Generator<Claim> {
    const busPins = new Set<string>()
    for (const [connection] of byChip(connections, each => each.port)) {
        for (const { role, pin } of spiPins(connection)) {
            if (!pin) continue
            const key = `${role} ${pin.gpio}`
            const isOnBus = connection.port!.cs !== undefined && role !== "cs"
            if (!(isOnBus && busPins.has(key))) yield { pin, user: nameOf(connection) }
            if (isOnBus) busPins.add(key)
        }
    }
}

function* sharedPins(wiring: Wiring): Generator<Finding> {
    const users = new Map<BoardPin, string[]>()
    for (const claim of claims(wiring)) {
        if ("text" in claim) yield claim
        else users.set(claim.pin, [...(users.get(claim.pin) ?? []), claim.user])
    }
    for (const [{ label }, names] of users) {
        if (names.length < 2) continue
        const times = names.length === 2 ? "twice" : `${names.length} times`
        yield { text: `pin ${label} is used ${times}, by ${list(names)}; give each a pin of its own`, clue: label }
    }
}

function* unsuitablePins({ board, connections }: Wiring): Generator<Finding> {
    for (const connection of connections) {
        const { driver, pin } = connection
        if (!pin) {
            if (!PIN_DRIVERS.includes(driver)) continue
            yield noSuchPin(connection, board)
        } else if (ANALOG_DRIVERS.includes(driver) && !pin.functions.includes("analogIn")) {
            const choices = labelsWith(board, "analogIn")
            yield about(connection, `an analogue part on ${pin.label}, a digital pin; use one of ${choices}`)
        } else if (OUTPUT_DRIVERS.includes(driver) && !pin.functions.includes("io")) {
            yield about(
                connection,
                `an output on ${pin.label}, which is an input only; use one of ${labelsWith(board, "io")}`,
            )
        }
    }
}

/** Drivers that were made apart would not take turns at the chip. */
function isOneChip(connections: Connection[]): boolean {
    const [{ chipId, driver }] = connections
    if (chipId !== undefined) return connections.every(each => each.chipId === chipId)
    const quantities = new Set(connections.map(each => each.quantity))
    return connections.every(each => each.driver === driver) && quantities.size === connections.length
}

function* busFaults({ board, connections, i2c }: Wiring): Generator<Finding> {
    const onBus = connections.filter(({ address }) => address !== undefined)
    if (onBus.length > 0 && (!i2c || i2c.given.includes(undefined))) {
        const names = list([...new Set(onBus.filter(each => each.part || !each.quantity).map(nameOf))])
        yield {
            text: `${names || onBus[0].driver}: no I2C bus; add configureHardware({ i2c: { pinSDA: …, pinSCL: … } })`,
        }
    }
    const { sda, scl } = i2c ?? {}
    for (const pin of [sda, scl]) {
        if (pin && !pin.functions.includes("io")) yield { text: `I2C: ${pin.label} is an input only`, clue: pin.label }
    }
    if (
        board.family === "rp2040" &&
        sda &&
        scl &&
        sda !== scl &&
        (sda.gpio % 2 || scl.gpio % 4 !== (sda.gpio % 4) + 1)
    ) {
        const text = `I2C: an RP2040 cannot have SDA on ${sda.label} and SCL on ${scl.label}`
        yield { text: `${text}; put SDA on an even pin and SCL on the next`, clue: "pinSDA" }
    }
    for (const address of new Set(onBus.map(each => each.address!))) {
        const here = onBus.filter(each => each.address === address)
        if (isOneChip(here)) continue
        const used = here.filter(each => each.part)
        yield about(
            used.at(-1) ?? here[0],
            `I2C address 0x${address.toString(16)} has more than one driver (${list((used.length > 1 ? used : here).map(nameOf))}); ` +
                "make one driver for each chip and wire its parts to that, or give a second chip its other address",
        )
    }
}

/** The runtime sets up a whole slice at each write, which wipes the level of its other pin. */
function sliceOf({ gpio }: BoardPin): number {
    return (gpio >> 1) % RP2040_PWM_SLICES
}

function* pwmFaults({ board, connections, settings, parts }: Wiring): Generator<Finding> {
    const onPins = connections.filter(({ service, pin }) => service && pin)
    const { led } = { ...board.settings, ...settings }
    const timersLeft = ESP32_PWM_TIMERS - (!led || led.type ? 0 : (led.rgb?.length ?? 1))
    for (const [index, connection] of onPins.entries()) {
        if (!connection.service!.dimmable) yield about(connection, "PWM needs dimmable: true in startLightBulb")
        const twin = onPins.slice(0, index).find(other => sliceOf(other.pin!) === sliceOf(connection.pin!))
        if (board.family === "rp2040" && twin) {
            yield about(
                connection,
                `${connection.pin!.label} shares its PWM output with ${nameOf(twin)} on ${twin.pin!.label}; move one`,
            )
        }
        const light = board.pins.find(pin => pin.takenBy === "led.pin" && sliceOf(pin) === sliceOf(connection.pin!))
        if (board.family === "rp2040" && light && !settings.led)
            yield about(connection, `${connection.pin!.label} shares its PWM output with the board's LED; move it`)
        if (board.family === "esp32" && index >= timersLeft) {
            yield about(connection, `${board.name} has PWM timers for only ${timersLeft} outputs`)
        }
    }
    for (const connection of connections) {
        const hasLevels = parts.find(({ name }) => name === connection.part)?.hasLevels
        if (
            hasLevels &&
            ["digitalOut", "jacdacRelay", "PCF8574 output", "TCA9554 output"].includes(connection.driver)
        ) {
            yield about(connection, `it has levels, which ${connection.driver} would turn fully on; use pwmOut`)
        }
    }
}

function* badOptions({ connections }: Wiring): Generator<Finding> {
    for (const connection of connections) {
        const { calibration, options, quantity } = connection
        const largest = quantity === "volts" ? ((options.fullScaleVolts as number) ?? ADS1115_VOLTS) : 1
        const scale = quantity === "volts" ? `from 0 to ${largest} volts` : "from 0 to 1 of the converter's full scale"
        const isRaw = (raw: unknown): raw is number => typeof raw === "number" && raw >= 0 && raw <= largest
        if (calibration?.some(([raw, value]) => !isRaw(raw) || typeof value !== "number")) {
            yield about(connection, `a calibration point is [raw, value], with raw ${scale}`)
        } else if (
            calibration &&
            (calibration.length < 2 || new Set(calibration.map(([raw]) => raw)).size < calibration.length)
        ) {
            yield about(connection, "a calibration needs two or more points, each at a raw reading of its own")
        }
        const { valid, debounceMs } = options as { valid?: unknown[]; debounceMs?: number | null }
        if (valid && !(isRaw(valid[0]) && isRaw(valid[1]) && valid[0] < valid[1])) {
            yield about(connection, `valid is [lowest, highest], rising, ${scale}`)
        }
        // JSON turns NaN and Infinity into null.
        if (debounceMs === null || debounceMs! < 0) yield about(connection, "debounceMs must be 0 or more")
    }
}

function unwiredParts({ parts }: Wiring): Finding[] {
    return parts
        .filter(part => !part.isWired)
        .map(({ name }) => ({ text: `${name} is not wired; call its wire() with a driver` }))
}

/** What keeps a wiring from being built. */
export function wiringFaults(wiring: Wiring): Finding[] {
    const checks = [sharedPins, unsuitablePins, busFaults, spiFaults, pwmFaults, badOptions, chipFaults, unitFaults]
    return [...checks, thermistorFaults, unwiredParts].flatMap(check => [...check(wiring)])
}

function* pinWarnings({ board, connections }: Wiring): Generator<Finding> {
    for (const connection of connections) {
        const { driver, pin, options } = connection
        if (!pin) continue
        if (OUTPUT_DRIVERS.includes(driver)) {
            const kind = pin.functions.map(name => RESTLESS_PINS[name]).find(Boolean)
            if (kind) yield about(connection, `${pin.label} is ${kind}, so it may switch at boot`)
        } else if (driver === "ntc" || options.pull === "none" || options.hasResistor) continue
        else if (!pin.functions.includes("io")) {
            yield about(connection, `${pin.label} has no pull resistors; fit one, or a cut wire may pass for a reading`)
        } else if (lacksPullDown(connection, board)) {
            const problem = `${pin.label} loses its pull-down at the first analogue read, so a cut wire may pass for a reading`
            yield about(connection, `${problem}; fit 1 MΩ to ground, and add hasResistor: true`)
        }
    }
}

/** What works, but may do harm. */
export function wiringWarnings(wiring: Wiring): Finding[] {
    return [...pinWarnings(wiring), ...spiWarnings(wiring), ...chipWarnings(wiring)]
}
