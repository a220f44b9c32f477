// The boards as the stock toolchain defines them.
import { distance } from "fastest-levenshtein"
import { programCapacity } from "../flash/store"
import { InputError } from "../../support/input-error"
import { stockCompiler } from "../compile/internals"

export interface BoardPin {
    /** The name in a wiring file, such as `GP26`. */
    label: string
    /** The name under which the runtime offers it, which on a few boards differs. */
    runtimeLabel: string
    gpio: number
    /** Such as `io`, `input`, `analogIn`, `boot`, `debug`. */
    functions: string[]
    /** The setting of the board itself that takes the pin, such as `led.pin`. */
    takenBy?: string
}

export interface BoardDefinition {
    name: string
    title: string
    family: "rp2040" | "esp32"
    pins: BoardPin[]
    /** What the runtime on this board is configured with, unless the program says otherwise. */
    settings: HardwareSettings
    /** The largest program that it stores. */
    flashBytes: number
    heapBytes: number
}

/** A GPIO number or a label. */
export type PinSetting = number | string

export interface ServiceSettings {
    service: string
    name?: string
    [setting: string]: unknown
}

export interface HardwareSettings {
    i2c?: { pinSDA?: PinSetting; pinSCL?: PinSetting; kHz?: number }
    led?: { type?: number; rgb?: unknown[] }
    services?: ServiceSettings[]
}

interface BoardTools {
    pinsInfo(arch: unknown, board: unknown): { infos: StockPin[] }
    findDcfgOffsets(bytecode: Uint8Array): number[]
    decodeDcfg(section: Uint8Array): { settings: unknown }
    decompileDcfg(settings: unknown): HardwareSettings
}

interface StockPin {
    silkLabel: string
    commonLabel: string
    functionLabel?: string
    gpio: number
    functions: string[]
}

/** On the desktop VM, and on every chip but one. */
export const HEAP_BYTES = 64 * 1024
const ESP32_S2_HEAP_BYTES = 40 * 1024

function tools(): BoardTools {
    return stockCompiler() as unknown as BoardTools
}

/** A few names that someone who typed `name` may have meant, or all of them if none is near. */
function nearestNames(name: string, known: string[]): string {
    const plain = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "")
    const typed = plain(name.slice(0, 100))
    const names = known
        .map(candidate => {
            const isPart = typed.length > 1 && (plain(candidate).includes(typed) || typed.includes(plain(candidate)))
            const edits = distance(typed, plain(candidate))
            return { candidate, score: isPart ? Math.min(edits, 1) : edits }
        })
        .filter(({ score }) => score <= Math.max(2, typed.length / 3))
        .sort((first, second) => first.score - second.score)
        .slice(0, 4)
        .map(({ candidate }) => `"${candidate}"`)
    if (names.length === 0) return `choose from ${known.join(", ")}`
    return `did you mean ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(names)}?`
}

/** Throws an InputError with the nearest names, those in `preferred` first among equals. */
export function boardDefinition(name: string, preferred: string[] = []): BoardDefinition {
    const { boards, archs } = stockCompiler().resolveBuildConfig()
    if (!Object.hasOwn(boards, name)) {
        const known = new Set([...preferred.filter(other => Object.hasOwn(boards, other)), ...Object.keys(boards)])
        throw new InputError(`no board "${name}"; ${nearestNames(name, [...known])}`)
    }
    const board = boards[name]
    const archId = board.archId as string
    const family = archId.startsWith("rp2040") ? "rp2040" : "esp32"
    const pins = tools()
        .pinsInfo(archs[archId], board)
        .infos.map(({ silkLabel, commonLabel, functionLabel, gpio, functions }): BoardPin => {
            const isUnlabelled = /[.@]/.test(commonLabel)
            return {
                label: isUnlabelled ? `GPIO${gpio}` : silkLabel,
                runtimeLabel: isUnlabelled ? `GPIO${gpio}` : commonLabel,
                gpio,
                functions,
                // A `$services` entry is only an offer; it takes its pin when a program starts it.
                takenBy: functionLabel?.startsWith("$services") ? undefined : functionLabel,
            }
        })
    return {
        name,
        title: board.devName as string,
        family,
        pins: pins.filter((pin, index) => pins.findLastIndex(other => other.gpio === pin.gpio) === index),
        settings: board as HardwareSettings,
        flashBytes: programCapacity(archs[archId].fstorPages as number),
        heapBytes: archId === "esp32s2" ? ESP32_S2_HEAP_BYTES : HEAP_BYTES,
    }
}

/** What `configureHardware` and the `start…` functions of `@devicescript/servers` have put into a program. */
export function programSettings(bytecode: Uint8Array): HardwareSettings {
    const offset = tools().findDcfgOffsets(bytecode).at(-1)
    if (offset === undefined) return {}
    const settings = tools().decompileDcfg(tools().decodeDcfg(bytecode.subarray(offset)).settings)
    return { ...settings, services: settings.services?.filter(Boolean) }
}

export function findPin(board: BoardDefinition, setting: unknown): BoardPin | undefined {
    return board.pins.find(pin => setting === pin.gpio || setting === pin.runtimeLabel)
}
