// Espressif's own esptool writes the runtime to an ESP32, for one who names it with --esptool.
import { spawn } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { basename, join } from "node:path"
import { InputError } from "../../support/input-error"
import { BAUD_RATE, explainOpenError } from "../serial/port"
import { checkChip, chipName, chipOf, noLoader, wrongChip } from "./chip"
import { type Platform, readBinary, withoutLogPin } from "./runtime"

/** The second is for a serial chip that cannot do the first. */
const BAUD_RATES = [BAUD_RATE, 460_800]
const LINES_QUOTED = 5

function run([command, ...args]: string[]): Promise<{ isOk: boolean; output: string }> {
    return new Promise(resolve => {
        let output = ""
        const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"] })
        for (const stream of [child.stdout, child.stderr]) stream.on("data", text => (output += text))
        child.on("error", () => resolve({ isOk: false, output }))
        child.on("close", code => resolve({ isOk: code === 0, output }))
    })
}

/** The command that runs it. */
export async function findEsptool(named: string): Promise<string[]> {
    if (named !== "" && (await run([named, "version"])).isOk) return [named]
    throw new InputError(
        `cannot run "${named}". Leave out --esptool, as weensy does not need it, or install it with "pip install esptool".`,
    )
}

function explain(output: string, platform: Platform, port: string): InputError {
    const actual = /This chip is (ESP32[\w-]*)/.exec(output)
    if (actual) return wrongChip(platform, port, actual[1])
    if (/Failed to connect|No serial data|Wrong boot mode|Unable to verify flash/.test(output)) return noLoader(port)
    const unopened = /\[Errno \d+\].*/.exec(output)
    if (unopened && /could not (open|exclusively lock)/i.test(output))
        return explainOpenError(port, new Error(unopened[0]))
    return new InputError(`esptool failed:\n${output.trim().split("\n").slice(-LINES_QUOTED).join("\n")}`)
}

export async function writeWithEsptool(
    esptool: string[],
    platform: Platform,
    port: string,
    file: string,
    { erase = false } = {},
): Promise<void> {
    for (const baudRate of BAUD_RATES) {
        const { isOk, output } = await run([
            ...esptool,
            ...["--chip", platform.chip, "--port", port, "--baud", String(baudRate)],
            "write_flash",
            // In one run with the write, as a board that was put into download mode by hand may leave it after a run.
            ...(erase ? ["--erase-all"] : []),
            ...platform.esptoolArguments,
            `0x${platform.runtimeAt.toString(16)}`,
            file,
        ])
        // A board that was put into download mode by hand is written, but cannot be reset, and esptool calls that a failure.
        if (isOk || output.includes("Hash of data verified")) return
        const maySlowDown = baudRate !== BAUD_RATES.at(-1) && output.includes("Changing baud rate")
        if (!maySlowDown) throw explain(output, platform, port)
    }
}

/** esptool itself refuses a chip of another type, so only a C3 is asked first, for its revision. */
async function checkRevision(esptool: string[], platform: Platform, port: string, runtime: Buffer): Promise<void> {
    if (platform.chip !== "esp32c3") return
    const question = ["--chip", platform.chip, "--port", port, "--after", "no_reset", "chip_id"]
    const { isOk, output } = await run([...esptool, ...question])
    if (!isOk) throw explain(output, platform, port)
    checkChip(platform, port, chipOf(chipName(platform), output), runtime)
}

export async function installWithEsptool(
    esptool: string[],
    platform: Platform,
    port: string,
    file: string,
    options: { erase?: boolean },
): Promise<void> {
    const stock = readBinary(file)
    const runtime = withoutLogPin(platform, stock)
    await checkRevision(esptool, platform, port, runtime)
    if (runtime === stock) return writeWithEsptool(esptool, platform, port, file, options)
    const folder = mkdtempSync(join(tmpdir(), "weensy-runtime-"))
    try {
        writeFileSync(join(folder, basename(file)), runtime)
        await writeWithEsptool(esptool, platform, port, join(folder, basename(file)), options)
    } finally {
        rmSync(folder, { recursive: true })
    }
}
