// The drive that an RP2040 shows when it is plugged in with BOOTSEL held.
import { closeSync, fsyncSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { userInfo } from "node:os"
import { join } from "node:path"
import { InputError } from "../../support/input-error"

function attempt<T>(read: () => T): T | undefined {
    try {
        return read()
    } catch {
        return undefined
    }
}

export function isPicoDrive(folder: string): boolean {
    return /Board-ID: RPI-RP2\b/.test(attempt(() => readFileSync(join(folder, "INFO_UF2.TXT"), "utf8")) ?? "")
}

function mountPoints(): string[] {
    if (process.platform === "win32") return [..."DEFGHIJKLMNOPQRSTUVWXYZ"].map(letter => `${letter}:\\`)
    const user = attempt(() => userInfo().username) ?? ""
    return ["/Volumes", "/media", `/media/${user}`, `/run/media/${user}`].flatMap(
        parent => attempt(() => readdirSync(parent).map(name => join(parent, name))) ?? [],
    )
}

/** The drive that the user names, or else the one that is mounted, if any. */
export function findPicoDrive(named?: string, candidates = mountPoints): string | undefined {
    if (named !== undefined && !isPicoDrive(named)) {
        throw new InputError(
            `${named} is not a Pico's boot drive: it has no INFO_UF2.TXT that names RPI-RP2. Hold BOOTSEL while you plug the board in.`,
        )
    }
    const drives = named === undefined ? candidates().filter(isPicoDrive) : [named]
    if (drives.length > 1)
        throw new InputError(`more than one Pico: choose with --drive ${drives.join(" or --drive ")}`)
    return drives[0]
}

export function copyToDrive(drive: string, uf2: Uint8Array): void {
    try {
        const file = openSync(join(drive, "runtime.uf2"), "w")
        try {
            writeFileSync(file, uf2)
        } finally {
            // With the last block the board resets and the drive vanishes, which some systems report as an error.
            attempt(() => fsyncSync(file))
            attempt(() => closeSync(file))
        }
    } catch (error) {
        const { code } = error as NodeJS.ErrnoException
        const isForbidden = code === "EACCES" || code === "EPERM" || code === "EROFS"
        const advice = isForbidden
            ? "Mount it with permission for you to write"
            : "Plug the board in again with BOOTSEL held"
        throw new InputError(`cannot write to ${drive} (${code}). ${advice}.`)
    }
}
