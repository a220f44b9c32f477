// A board with no network has no other way to learn the time: `weensy flash` leaves the computer's in the store.
import { readSetting, writeSetting } from "../store/settings"

/** Its value is seconds since 1970, in decimal. */
const KEY = "FLASHED_AT"

let hasLooked: boolean

/** Gives it once, at the first boot after flashing. */
export async function takeTimeOfFlashing(): Promise<number | undefined> {
    if (hasLooked) return undefined
    hasLooked = true
    const seconds = parseFloat((await readSetting(KEY))?.toString() ?? "")
    // Spent before it is used, or each later boot would set the clock back to it.
    return seconds > 0 && (await writeSetting(KEY, Buffer.from("0"))) ? seconds : undefined
}
