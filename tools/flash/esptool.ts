// Espressif's esptool writes the runtime to an ESP32.
import { spawn } from "node:child_process"
import { InputError } from "../../support/input-error"
import { BAUD_RATE, explainOpenError } from "../serial/port"
import type { Platform } from "./runtime"

const COMMANDS = [
    ["esptool"],
    ["esptool.py"],
    ["python3", "-m", "esptool"],
    ["python", "-m", "esptool"],
    ["py", "-m", "esptool"],
]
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
export async function findEsptool(named?: string): Promise<string[]> {
    for (const command of named === undefined ? COMMANDS : [[named]]) {
        if (command[0] !== "" && (await run([...command, "version"])).isOk) return command
    }
    const problem =
        named === undefined
            ? "an ESP32's runtime is installed with esptool, which is not here"
            : `cannot run "${named}"`
    throw new InputError(`${problem}. Install it with "pip install esptool", or give its path with --esptool.`)
}

function explain(output: string, { board, chip }: Platform, port: string): InputError {
    const actual = /This chip is (ESP32[\w-]*)/.exec(output)
    if (actual)
        return new InputError(`the chip on ${port} is an ${actual[1]}, and ${board} has an ${chip}. Check --board.`)
    if (/Failed to connect|No serial data|Wrong boot mode|Unable to verify flash/.test(output)) {
        return new InputError(`no ESP32 answers on ${port}. Hold its BOOT button while you plug it in, and retry.`)
    }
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
    const connection = ["--chip", platform.chip, "--port", port, "--baud", String(BAUD_RATE)]
    const offset = `0x${platform.runtimeAt.toString(16)}`
    const { isOk, output } = await run([
        ...esptool,
        ...connection,
        "write_flash",
        // In one run with the write, as a board that was put into download mode by hand may leave it after a run.
        ...(erase ? ["--erase-all"] : []),
        ...platform.esptoolArguments,
        offset,
        file,
    ])
    // A board that was put into download mode by hand is written, but cannot be reset, and esptool calls that a failure.
    if (!isOk && !output.includes("Hash of data verified")) throw explain(output, platform, port)
}
