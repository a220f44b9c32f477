// Files with the outward form of a runtime, and no code in them.
import { platformOf } from "../../tools/flash/runtime"
import { FlashImage } from "../../tools/flash/uf2"
import { stockCompiler } from "../../tools/compile/internals"

export function dummyUf2(board = "pico") {
    const { configAt, productId } = platformOf(board)
    const image = new FlashImage()
    image.write(0, Buffer.alloc(5000, "runtime"))
    const tools = stockCompiler() as unknown as { serializeDcfg(settings: object): Uint8Array }
    image.write(configAt, tools.serializeDcfg({ productId }))
    return image.toUf2()
}

export function dummyEspImage(chipId: number) {
    return Buffer.alloc(64).fill(0xe9, 0, 1).fill(chipId, 12, 13)
}
