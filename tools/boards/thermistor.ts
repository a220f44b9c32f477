// A thermistor's divider, and what the converters make of it.
import type { BoardDefinition } from "./definition"
import { processorOf } from "./drivers"
import { about, type Finding } from "./finding"
import type { Connection, Wiring } from "./wiring"

const SUPPLY_VOLTS = 3.3
/** The volts that a typical chip reads as 0, and those between that and its full scale. The runtime corrects nothing. */
const CONVERTERS: Record<string, { zero: number; span: number }> = {
    esp32: { zero: 0.14, span: 3.3 },
    esp32s2: { zero: 0, span: 2.6 },
    esp32s3: { zero: 0, span: 3.2 },
    esp32c3: { zero: 0, span: 2.9 },
}
const TYPICAL_POINTS_CELSIUS = [10, 40]

/** The share of 3.3 V between a thermistor and its resistor. */
function dividerShare({ options }: Connection, celsius: number): number {
    const { beta, ohms = 10_000, resistorOhms = ohms } = options as Record<string, number>
    const nowOhms = ohms * Math.exp(beta * (1 / (celsius + 273.15) - 1 / 298.15))
    return (options.toGround ? nowOhms : resistorOhms) / (nowOhms + resistorOhms)
}

/** The raw reading that its driver takes for this temperature. */
export function thermistorRaw(connection: Connection, celsius: number): number {
    const share = dividerShare(connection, celsius)
    if (!connection.calibration) return share
    const [[firstRaw, first], [secondRaw, second]] = connection.calibration
    const [firstShare, secondShare] = [first, second].map(point => dividerShare(connection, point))
    return firstRaw + ((share - firstShare) * (secondRaw - firstRaw)) / (secondShare - firstShare)
}

function typicalCalibration(connection: Connection, board: BoardDefinition): string {
    const { zero, span } = CONVERTERS[processorOf(board)]
    const point = (celsius: number): string =>
        `[${((SUPPLY_VOLTS * dividerShare(connection, celsius) - zero) / span).toFixed(3)}, ${celsius}]`
    return `calibration: [${TYPICAL_POINTS_CELSIUS.map(point).join(", ")}]`
}

export function* thermistorFaults({ board, connections, parts }: Wiring): Generator<Finding> {
    for (const connection of connections.filter(({ driver }) => driver === "ntc")) {
        const { calibration, part } = connection
        if (calibration && (calibration.length > 2 || calibration[0]?.[1] === calibration[1]?.[1]))
            yield about(connection, "a thermistor's calibration has two points, at different temperatures")
        const isCalibrated = calibration || parts.find(({ name }) => name === part)?.isCalibrated
        if (isCalibrated || !(processorOf(board) in CONVERTERS)) continue
        yield about(
            connection,
            `an ESP32's converter would make it read several degrees wrong; add ${typicalCalibration(connection, board)}, ` +
                'which suits a typical chip, and then measure your own with "weensy check"',
        )
    }
}
