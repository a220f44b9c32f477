// What cannot work on the one SPI controller, which all such parts take turns at.
import type { BoardDefinition, BoardPin } from "./definition"
import { processorOf, spiPins } from "./drivers"
import { about, type Finding, labelsOf, noSuchPin } from "./finding"
import { byChip, type Connection, type SpiRole, type Wiring } from "./wiring"

/** On an RP2040, a GPIO's number modulo 4 fixes its role. */
const RP2040_ROLES = { miso: 0, sck: 2, mosi: 3 }
/** Their SPI clock cannot go under 78 kHz, and their MOSI is high between transfers. */
const NEWER_SPI = ["esp32c3", "esp32s3"]

const DEFAULT_TIMEOUT_MS = 2000
/** The longest that a read takes, with a wait of 100 ms for an RP2040's heartbeat before each transfer. */
const READ_MS: Record<string, number> = { DS18B20: 1200, MAX31865: 700 }
const OTHER_READ_MS = 400
/** Each `pulseRate` keeps the bus this long. */
const SAMPLING_MS = 520

/** The runtime reads every answer from SPI0, so that the pins of SPI1 give zeros. */
function suits(board: BoardDefinition, role: SpiRole, { gpio, functions }: BoardPin): boolean {
    if (board.family === "rp2040" && role !== "cs")
        return gpio % 4 === RP2040_ROLES[role] && Math.floor(gpio / 8) % 2 === 0
    return role === "miso" || functions.includes("io")
}

function* pinFaults(connection: Connection, board: BoardDefinition): Generator<Finding> {
    const pins = spiPins(connection)
    if (pins.some(({ pin }) => !pin)) yield noSuchPin(connection, board)
    for (const { role, name, pin } of pins) {
        if (!pin || suits(board, role, pin)) continue
        const reason = board.family === "rp2040" ? "as only SPI0 works on an RP2040" : "which is an input only"
        const choices = labelsOf(board.pins.filter(each => suits(board, role, each)))
        yield {
            ...about(connection, `${name} cannot be on ${pin.label}, ${reason}; use one of ${choices}`),
            clue: pin.label,
        }
    }
}

export function* spiFaults({ board, connections, parts }: Wiring): Generator<Finding> {
    for (const [connection] of byChip(connections, each => each.port)) yield* pinFaults(connection, board)
    const meters = connections.filter(({ driver }) => driver === "pulseRate")
    if (NEWER_SPI.includes(processorOf(board))) {
        for (const meter of meters.filter(({ options }) => !options.fastSampling))
            yield about(meter, `${board.name} cannot sample slowly enough for pulseRate; add fastSampling: true`)
        // To a DS18B20 that is one more reset, and to an HC-SR04 one more ping, which do no harm.
        for (const [chip] of byChip(connections, ({ model }) => model.startsWith("DHT"))) {
            yield about(
                chip,
                `${board.name} would start a ${chip.model} again right after each answer, when it must rest; use an SHT4x or an AHT20`,
            )
        }
    }
    for (const connection of connections.filter(({ port }) => port)) {
        const part = parts.find(({ name }) => name === connection.part)
        const neededMs = (READ_MS[connection.driver] ?? OTHER_READ_MS) + SAMPLING_MS * meters.length
        if (part && (part.timeoutMs ?? DEFAULT_TIMEOUT_MS) < neededMs) {
            yield about(
                connection,
                `a read may take ${neededMs} ms here; give the sensor timeoutMs: ${neededMs} or more`,
            )
        }
    }
}

export function* spiWarnings({ connections }: Wiring): Generator<Finding> {
    for (const [connection] of byChip(connections, each => each.port)) {
        for (const { pin } of spiPins(connection)) {
            if (!pin?.functions.includes("boot")) continue
            yield about(connection, `${pin.label} is a strapping pin, so this part may keep the board from starting`)
        }
    }
}
