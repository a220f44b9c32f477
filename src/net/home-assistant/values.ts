// Values as Home Assistant takes and gives them.
import type { Sensor } from "../../parts/sensor"

/** Home Assistant refuses a longer state. */
const LONGEST_STATE = 255
const STEPS_OF_A_READING = 5000

export function onOrOff(isOn: boolean): string {
    return isOn ? "ON" : "OFF"
}

/** An empty payload would delete what the broker has retained. */
export function textState(text: string | undefined): string {
    return (text || "none").slice(0, LONGEST_STATE)
}

/** The least power of ten, from 1, that cuts a span into that many steps. */
export function scaleFor(span: number, steps: number): number {
    let scale = 1
    while (span * scale < steps && scale < 1e6) scale *= 10
    return scale
}

export function readingOf(part: Sensor): number | undefined {
    const value = part.value()
    const range = part.range()
    const scale = scaleFor(range[1] - range[0], STEPS_OF_A_READING)
    return value === undefined ? undefined : Math.round(value * scale) / scale
}

/** NaN for anything but a decimal number. The text has no capitals. */
export function parseNumber(text: string): number {
    try {
        // `parseFloat` would take "21 or so", and both would take hexadecimal.
        const value = text.includes("x") ? undefined : JSON.parse(text)
        return typeof value === "number" ? value : NaN
    } catch {
        return NaN
    }
}
