// Calibrates an analogue probe from two points whose true values a person knows.
import { type Connection, type PartDeclaration, rawReading } from "../boards/wiring"
import { orFault, PartFault } from "./checked-board"
import { connectionOf, isAnalog, shown, type Walk } from "./walk"

interface Point {
    raw: number
    value: number
    /** What the firmware makes of it now; NaN if it takes it for a fault. */
    reads: number
}

const SAMPLES = 5
/** Raw readings that are closer are mostly noise. */
const LEAST_RAW_SPAN = 0.03
/** A probe that is this near the truth needs no change: a share of the span between the points, or for an NTC, °C. */
const NEAR = { share: 0.05, celsius: 0.5 }

async function takePoint(walk: Walk, { name, unit, range }: PartDeclaration, first?: Point): Promise<Point> {
    const { person, board } = walk
    const [lowest, highest] = range ?? [-Infinity, Infinity]
    const where = first ? "Now put it where the value is far from that" : `Put ${name} where you know the true value`
    const value = await person.number(
        `${where}, and let it settle. What is the true value${unit && `, in ${unit}`}?`,
        given => {
            if (given < lowest || given > highest) return `The sensor's range is ${lowest} to ${highest}.`
            return given === first?.value ? "The two values must differ." : undefined
        },
    )
    walk.hands?.dip(name, value)
    let raw = 0
    for (let sample = 0; sample < SAMPLES; sample++) raw += (await board.raw(name)) / SAMPLES
    return { raw, value, reads: Number(await orFault(board.value(name))) }
}

async function calibrate(walk: Walk, sensor: PartDeclaration, connection: Connection): Promise<void> {
    const { results } = walk
    const { name } = sensor
    const clues = { part: name, connection }
    const first = await takePoint(walk, sensor)
    const points = [first, await takePoint(walk, sensor, first)]
    if (Math.abs(points[1].raw - first.raw) < LEAST_RAW_SPAN)
        return results.skip(
            name,
            `it is not calibrated, as both points gave about the same raw reading, ${shown(first.raw)}`,
        )
    const allowed = connection.driver === "ntc" ? NEAR.celsius : NEAR.share * Math.abs(points[1].value - first.value)
    const readings = points
        .map(({ reads, value }) => `${Number.isNaN(reads) ? "nothing" : shown(reads)} for ${value}`)
        .join(", and ")
    // Past its ends a calibration reads as at the end, so one that is too narrow is right at both points.
    const isRawRight = ({ raw, value }: Point): boolean =>
        connection.driver === "ntc" ||
        !connection.calibration ||
        Math.abs(rawReading(connection, value) - raw) <= NEAR.share * Math.abs(points[1].raw - first.raw)
    if (points.every(point => Math.abs(point.reads - point.value) <= allowed && isRawRight(point)))
        return results.pass(name, `its calibration is right: it reads ${readings}`)
    const calibration = points.map(({ raw, value }) => `[${raw.toFixed(3)}, ${value}]`).join(", ")
    results.fail(name, `its calibration is off: it reads ${readings}`, clues, `use calibration: [${calibration}]`)
}

export async function checkCalibrations(walk: Walk): Promise<void> {
    const { wiring, person, results } = walk
    for (const sensor of wiring.parts) {
        const { name, kind, isCalibrated } = sensor
        const connection = connectionOf(wiring, name)
        if (kind !== "sensor" || !isAnalog(connection) || isCalibrated || results.isFaulty(name)) continue
        const question = `Calibrate ${name}? You need two known values, such as dry and wet, or iced and warm water.`
        if (!(await person.confirm(question))) {
            results.skip(name, "it was not calibrated")
            continue
        }
        const fault = await orFault(calibrate(walk, sensor, connection!))
        if (fault instanceof PartFault)
            results.fail(name, `it gives no reading: ${fault.message}`, { part: name, connection }, "check its wires")
    }
}
