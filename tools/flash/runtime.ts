// The stock DeviceScript runtime for a board: from a file, from the project's cache, or downloaded.
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs"
import { basename, dirname, join, resolve } from "node:path"
import { boardDefinition } from "../boards/definition"
import { InputError } from "../../support/input-error"
import type { Family } from "../serial/port"
import { stockCompiler } from "../compile/internals"
import { checkAgainstLock } from "./runtime-lock"
import { FLASH_START, FlashImage } from "./uf2"

const CACHE_FOLDER = ".weensy/runtimes"
/** Of each family's repository. The stock toolchain takes whichever release is the latest. */
const VERSIONS: Record<Family, string> = { rp2040: "v2.16.1", esp32: "v2.16.1" }
/** The room that an ESP32's runtime has for the definition of its board. */
export const CONFIG_BYTES = 0x2000
const LARGEST_RUNTIME_BYTES = 40 * 1024 * 1024
const DOWNLOAD_MS = 120_000
const ESP_IMAGE = {
    magic: 0xe9,
    headBytes: 24,
    chipAt: 12,
    chips: { esp32: 0, esp32s2: 2, esp32c3: 5, esp32s3: 9 } as Record<string, number>,
}

/** What the stock toolchain knows of a board's runtime. */
export interface Platform {
    board: string
    title: string
    family: Family
    /** Such as `rp2040w` or `esp32c3`. */
    chip: string
    hasRadio: boolean
    productId: number
    runtimeUrl: string
    /** Offsets in the flash. */
    runtimeAt: number
    configAt: number
    storeAt: number
    storePages: number
    esptoolArguments: string[]
}

export function platformOf(board: string): Platform {
    const { title, family } = boardDefinition(board)
    const { boards, archs } = stockCompiler().resolveBuildConfig()
    const chip = String(boards[board].archId)
    const facts = { ...archs[chip], ...boards[board] }
    const flashStart = family === "rp2040" ? FLASH_START : 0
    return {
        board,
        title,
        family,
        chip,
        hasRadio: chip !== "rp2040",
        productId: Number(facts.productId),
        runtimeUrl: String(facts.$fwUrl).replace("/latest/download/", `/download/${VERSIONS[family]}/`),
        runtimeAt: Number(facts.binFlashOffset ?? 0),
        configAt: Number(facts.dcfgOffset) - flashStart,
        storeAt: Number(facts.fstorOffset) - flashStart,
        storePages: Number(facts.fstorPages),
        esptoolArguments: (facts.$flashToolArguments as string[] | undefined) ?? [],
    }
}

/** The stock board that a runtime's product id stands for, if it is another than this one. */
function otherBoard(platform: Platform, productId?: number): string | undefined {
    if (productId === platform.productId) return undefined
    const boards = Object.entries(stockCompiler().resolveBuildConfig().boards)
    return boards.find(([, board]) => Number(board.productId) === productId)?.[0]
}

/** Throws an InputError if the runtime that a board has, by its product id, is another board's. */
export function checkNotOtherBoard(platform: Platform, port: string, productId?: number): void {
    const other = otherBoard(platform, productId)
    if (!other) return
    throw new InputError(
        `the board on ${port} has the runtime for ${other}, whose pins differ from those of ${platform.board}. ` +
            `Use --board ${other}, or add --reinstall if it really is a ${platform.title}.`,
    )
}

/** A board's definition as its runtime holds it, by keys such as `led.pin`. */
type Config = Record<string, unknown>

interface ConfigTools {
    DCFG_MAGIC0: number
    decodeDcfg(section: Uint8Array): { settings?: Config }
    serializeDcfg(settings: Config): Uint8Array
}

function configTools(): ConfigTools {
    return stockCompiler() as unknown as ConfigTools
}

function readConfig(bytes?: Buffer): Config {
    const isConfig = bytes && bytes.length >= 4 && bytes.readUInt32LE() === configTools().DCFG_MAGIC0
    return (isConfig && configTools().decodeDcfg(bytes).settings) || {}
}

export function productIdIn(config?: Buffer): number | undefined {
    return readConfig(config).productId as number | undefined
}

/**
 * An ESP32's runtime that does not copy its log to a pin. It would wait for each byte to go out there, which stalls the
 * VM for a third of a second whenever the firmware reports. Gives the same buffer if there is no such pin.
 */
export function withoutLogPin({ configAt, runtimeAt }: Platform, runtime: Buffer): Buffer {
    const at = configAt - runtimeAt
    const settings = Object.entries(readConfig(runtime.subarray(at)))
    const kept = settings.filter(([key]) => !key.startsWith("log."))
    if (kept.length === settings.length) return runtime
    const changed = Buffer.from(runtime).fill(0xff, at, Math.min(at + CONFIG_BYTES, runtime.length))
    changed.set(configTools().serializeDcfg(Object.fromEntries(kept)), at)
    return changed
}

function checkRuntime(platform: Platform, bytes: Buffer, file: string): void {
    let config: Buffer | undefined
    if (platform.family === "rp2040") {
        config = FlashImage.fromUf2(bytes, file).sectors.get(platform.configAt)
    } else {
        const isImage = bytes.length >= ESP_IMAGE.headBytes && bytes[0] === ESP_IMAGE.magic
        if (!isImage)
            throw new InputError(`not an ESP32 image; ${platform.board} takes ${basename(platform.runtimeUrl)}`, {
                file,
            })
        const chip = Object.keys(ESP_IMAGE.chips).find(name => ESP_IMAGE.chips[name] === bytes[ESP_IMAGE.chipAt])
        if (chip && chip !== platform.chip)
            throw new InputError(`this image is for an ${chip}, and ${platform.board} has an ${platform.chip}`, {
                file,
            })
        config = bytes.subarray(platform.configAt - platform.runtimeAt)
    }
    const other = otherBoard(platform, productIdIn(config))
    if (other)
        throw new InputError(
            `this is the runtime for ${other}; ${platform.board} takes ${basename(platform.runtimeUrl)}`,
            { file },
        )
}

/** A file that the user names, of a size that firmware can have. */
export function readBinary(file: string): Buffer {
    try {
        const stats = statSync(file)
        if (stats.isFile() && stats.size <= LARGEST_RUNTIME_BYTES) return readFileSync(file)
    } catch (error) {
        const { code } = error as NodeJS.ErrnoException
        throw new InputError(code === "ENOENT" ? "no such file" : `cannot be read (${code})`, { file })
    }
    throw new InputError("not a firmware file", { file })
}

async function download(url: string): Promise<Buffer> {
    const advice = `Try again with a network, or get ${url} on another machine and give it with --runtime FILE.`
    try {
        const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_MS) })
        if (response.ok) return Buffer.from(await response.arrayBuffer())
        await response.body?.cancel()
        throw new Error(`the server answers ${response.status}`)
    } catch (error) {
        const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException }
        throw new InputError(`cannot download the DeviceScript runtime (${cause?.code ?? message}). ${advice}`)
    }
}

export interface RuntimeOptions {
    root: string
    /** A local runtime, in place of the download. */
    runtimeFile?: string
    log?(line: string): void
}

/** The path of a runtime that has been checked to be for this board. */
export async function obtainRuntime(platform: Platform, { root, runtimeFile, log }: RuntimeOptions): Promise<string> {
    const name = basename(platform.runtimeUrl)
    if (runtimeFile !== undefined) {
        checkRuntime(platform, readBinary(runtimeFile), runtimeFile)
        return resolve(runtimeFile)
    }
    const check = (bytes: Buffer, source: string): void => {
        checkRuntime(platform, bytes, source)
        checkAgainstLock(root, `${VERSIONS[platform.family]}/${name}`, bytes, log)
    }
    const cached = join(root, CACHE_FOLDER, name)
    try {
        if (existsSync(cached)) {
            check(readBinary(cached), cached)
            return cached
        }
    } catch (error) {
        log?.((error as Error).message)
    }
    const mirror = process.env.WEENSY_RUNTIME_URL
    const url = mirror ? `${mirror.replace(/\/$/, "")}/${name}` : platform.runtimeUrl
    log?.(`downloading ${url}`)
    const bytes = await download(url)
    check(bytes, url)
    try {
        mkdirSync(dirname(cached), { recursive: true })
        writeFileSync(`${cached}.part`, bytes)
        renameSync(`${cached}.part`, cached)
    } catch (error) {
        throw new InputError(`cannot write to this folder (${(error as Error).message})`, { file: CACHE_FOLDER })
    }
    return cached
}
