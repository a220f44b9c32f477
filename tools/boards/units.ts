// Whether a sensor's unit fits what its driver measures.
import { about, type Finding } from "./finding"
import { partsOn, type Wiring } from "./wiring"

/** The spellings of the unit in which a driver gives each quantity, the usual one first. */
const UNITS: Record<string, string[]> = {
    temperature: ["°C", "C", "degC", "℃"],
    humidity: ["%", "%RH", "RH"],
    lux: ["lux", "lx"],
    pressure: ["hPa", "mbar"],
    co2: ["ppm"],
    distance: ["cm"],
    rate: ["Hz"],
    flow: ["L/min", "lpm"],
    volts: ["V"],
}
const OTHER_TEMPERATURES = ["°F", "F", "degF", "K"]
/** No driver gives these. A unit that is in neither list is the user's own, and passes. */
const OTHER_UNITS = [...OTHER_TEMPERATURES, "Pa", "kPa", "bar", "psi", "mm", "m", "in", "L", "L/h", "rpm", "mV", "pH"]

function isAmong(unit: string, spellings: string[]): boolean {
    const plain = (text: string): string => text.replace(/\s/g, "").toLowerCase()
    return spellings.some(spelling => plain(spelling) === plain(unit))
}

/** A `calibrate` may turn centimetres into litres, but is far more likely an offset than a way from % to °C. */
function isSwapped(quantity: string, unit: string): boolean {
    if (quantity === "temperature") return isAmong(unit, UNITS.humidity)
    return quantity === "humidity" && isAmong(unit, [...UNITS.temperature, ...OTHER_TEMPERATURES])
}

export function* unitFaults({ connections, parts }: Wiring): Generator<Finding> {
    for (const connection of connections) {
        const { quantity, calibration, driver } = connection
        if (!quantity || calibration) continue
        for (const { name, unit = "", isCalibrated } of parts.filter(part => partsOn(connection).includes(part.name))) {
            const isOther =
                isAmong(unit, [...Object.values(UNITS).flat(), ...OTHER_UNITS]) && !isAmong(unit, UNITS[quantity])
            if (!(isCalibrated ? isSwapped(quantity, unit) : isOther)) continue
            const advice = isSwapped(quantity, unit)
                ? "wire it to the other reading"
                : "change its unit, or convert with calibrate"
            const problem = `it is in ${unit}, but wired to the ${quantity} of ${driver}, in ${UNITS[quantity][0]}; ${advice}`
            yield about({ ...connection, part: name }, problem)
        }
    }
}
