// What has been learned, in the user's terms.
import type { Response } from "../regulator"

/** "1.4 °C a minute, 70 s late" */
export function describeResponse({ ratePerMs, lateMs }: Response, unit: string): string {
    const perMinute = ratePerMs * 60_000
    const rate =
        perMinute < 0.1 ? `${twoDigits(60 * perMinute)} ${unit} an hour` : `${twoDigits(perMinute)} ${unit} a minute`
    const late = lateMs < 180_000 ? `${twoDigits(lateMs / 1000)} s` : `${twoDigits(lateMs / 60_000)} min`
    return `${rate}, ${late} late`
}

function twoDigits(value: number): number {
    const lastPlace = 10 ** (Math.floor(Math.log10(value)) - 1)
    return Math.round(value / lastPlace) * lastPlace
}
