// Files with the outward form of a runtime, and no code in them.
import { platformOf } from "../../tools/flash/runtime"
import { FlashImage } from "../../tools/flash/uf2"
import { stockCompiler } from "../../tools/compile/internals"

const serialize = (settings: object) =>
    (stockCompiler() as unknown as { serializeDcfg(settings: object): Uint8Array }).serializeDcfg(settings)

export function dummyUf2(board = "pico") {
    const { configAt, productId } = platformOf(board)
    const image = new FlashImage()
    image.write(0, Buffer.alloc(5000, "runtime"))
    image.write(configAt, serialize({ productId }))
    return image.toUf2()
}

export function dummyEspImage(chipId: number) {
    return Buffer.alloc(64).fill(0xe9, 0, 1).fill(chipId, 12, 13)
}

/** With the board's definition in its place, and a log pin in that. */
export function dummyEspRuntime(board: string) {
    const { chip, runtimeAt, configAt, productId } = platformOf(board)
    const image = Buffer.alloc(0x11000 - runtimeAt, 0xff).fill("code", 0x10000 - runtimeAt)
    image.set(dummyEspImage(chip === "esp32c3" ? 5 : 0))
    image.set(serialize({ productId, "log.pinTX": 21, "led.pin": 8 }), configAt - runtimeAt)
    return image
}
