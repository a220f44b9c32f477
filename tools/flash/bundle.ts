// One UF2 file with the runtime, the program and its settings, to drag onto a Pico.
import { InputError } from "../../support/input-error"
import { SETTINGS_FILE } from "../project/network-settings"
import { rememberProgram } from "../serial/sources"
import type { Program } from "../compile/program"
import { obtainRuntime, type Platform, platformOf, readBinary, type RuntimeOptions } from "./runtime"
import { settingsFor, storeEntries } from "./settings"
import { storeImage } from "./store"
import { FlashImage } from "./uf2"

/** The runtime in a file, with a new store that holds the program and these entries. */
export function bundleImage(platform: Platform, runtimeFile: string, bytecode: Uint8Array, entries = {}): FlashImage {
    const image = FlashImage.fromUf2(readBinary(runtimeFile), runtimeFile)
    image.write(platform.storeAt, storeImage(platform.storePages, bytecode, entries))
    return image
}

export async function bundleUf2(options: RuntimeOptions & { board: string; program: Program }): Promise<Uint8Array> {
    const { root, board, program, log } = options
    const platform = platformOf(board)
    if (platform.family !== "rp2040")
        throw new InputError(`${board} takes no UF2 file; use "weensy flash --board ${board}"`)
    const entries = storeEntries(settingsFor(root, platform))
    const image = bundleImage(platform, await obtainRuntime(platform, options), program.bytecode, entries)
    if (Object.keys(entries).length > 0)
        log?.(`  the file holds the settings of ${SETTINGS_FILE}, passwords too: do not share it`)
    rememberProgram(root, program)
    return image.toUf2()
}
