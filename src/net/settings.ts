// What flashing has copied from the project's .env.local to the board, so that it is in no source file and no program.
import { raiseAlert } from "../parts/alerts"
import { readSetting } from "../store/settings"
import { boardId } from "./text"

let standIns: Record<string, string>

/** For the simulator, in place of what the board has stored. */
export function useSetting(key: string, value: string): void {
    if (!standIns) standIns = {}
    standIns[key] = value
}

/** The stock toolchain stores a value that looks like a number as one, so any JSON is taken as its text. */
export async function readText(key: string): Promise<string | undefined> {
    if (standIns) return standIns[key]
    const bytes = await readSetting(key)
    if (!bytes) throw new Error("the settings do not answer")
    try {
        return bytes.length ? `${JSON.parse(bytes.toString())}` : undefined
    } catch {
        // The parser's own message would quote a piece of the value.
        throw new Error(`the setting ${key} is damaged; flash the board again`)
    }
}

/** For a service that the build has left out. An update can do that, as it leaves the board's settings as they are. */
export async function expectNoSetting(key: string): Promise<void> {
    if (await readText(key))
        raiseAlert(key, `the board has ${key}, but its firmware was built without it; flash it again by cable`)
}

/** For a device that .env.local does not name. */
export function defaultDeviceName(): string {
    return `weensy ${boardId().slice(0, 6)}`
}
