// An emulated Pico with the real runtime, for tests and benchmarks.
import { bundleImage } from "../../tools/flash/bundle"
import { platformOf } from "../../tools/flash/runtime"
import { readBootRom } from "../../sim/targets/emulator/boot-rom"
import { Pico, type PicoOptions } from "../../sim/targets/emulator/pico"
import { greeting, StreamDecoder } from "../../tools/serial/framing"

export const NEEDS_RUNTIME = "skipped unless WEENSY_PICO_RUNTIME and WEENSY_BOOT_ROM name the files"

/** Neither file is in the repository. */
export function runtimeFiles(): { runtime: string; bootRom: string } | undefined {
    const { WEENSY_PICO_RUNTIME: runtime, WEENSY_BOOT_ROM: bootRom } = process.env
    return runtime && bootRom ? { runtime, bootRom } : undefined
}

/** What a Pico holds after a UF2 with this program has been dragged onto it. */
export function picoWith(bytecode: Uint8Array): PicoOptions {
    const { runtime, bootRom } = runtimeFiles()!
    return { bootRom: readBootRom(bootRom), flash: bundleImage(platformOf("pico"), runtime, bytecode).toFlash() }
}

/** Powered, with a host that reads its log and sends nothing after the greeting. */
export function bootPico(bytecode: Uint8Array, onLine: (line: string) => void): Pico {
    const pico = new Pico({
        ...picoWith(bytecode),
        onPowerUp(chip) {
            const decoder = new StreamDecoder({ onLine, onFrame() {} })
            chip.attachUsb(bytes => decoder.push(bytes))(greeting())
        },
    })
    pico.setPower(true)
    return pico
}
