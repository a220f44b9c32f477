import { once } from "node:events"
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { createServer, type RequestListener } from "node:http"
import type { AddressInfo } from "node:net"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { expect, onTestFinished, test, vi } from "vitest"
import { obtainRuntime, platformOf } from "../../../tools/flash/runtime"
import { dummyEspImage, dummyUf2 } from "../../support/runtimes"

async function mirror(respond: RequestListener) {
    const root = mkdtempSync(join(tmpdir(), "weensy-runtime-"))
    const asked: unknown[] = []
    const server = createServer((request, response) => asked.push(request.url) && respond(request, response))
    await once(server.listen(0, "127.0.0.1"), "listening")
    vi.stubEnv("WEENSY_RUNTIME_URL", `http://127.0.0.1:${(server.address() as AddressInfo).port}/files/`)
    const stop = () => {
        server.closeAllConnections()
        return new Promise(resolve => server.close(resolve))
    }
    onTestFinished(async () => {
        vi.unstubAllEnvs()
        rmSync(root, { recursive: true })
        await stop()
    })
    return {
        root,
        asked,
        stop,
        obtain: (board = "pico", runtimeFile?) => obtainRuntime(platformOf(board), { root, runtimeFile }),
    }
}

test("a runtime is downloaded once, through a redirect, and then needs no network", async () => {
    const { asked, stop, obtain } = await mirror((request, response) =>
        request.url === "/moved" ? response.end(dummyUf2()) : response.writeHead(302, { location: "/moved" }).end(),
    )
    const file = await obtain()
    await stop()
    expect([await obtain(), readFileSync(file).equals(dummyUf2())]).toEqual([file, true])
    expect(asked).toEqual(["/files/devicescript-rp2040-pico.uf2", "/moved"])
})

test("a damaged copy in the cache is downloaded again", async () => {
    const { obtain } = await mirror((_, response) => response.end(dummyUf2()))
    writeFileSync(await obtain(), dummyUf2().subarray(0, 512))
    expect(readFileSync(await obtain()).equals(dummyUf2())).toBe(true)
})

test("each board's runtime has a fixed version", () => {
    for (const board of ["pico", "esp32c3_supermini"])
        expect(platformOf(board).runtimeUrl).toMatch(/\/releases\/download\/v2\.16\.1\/devicescript-/)
})

test("a runtime that differs from the project's first download is refused, from the cache and from the network", async () => {
    let served = dummyUf2()
    const { root, obtain } = await mirror((_, response) => response.end(served))
    const file = await obtain()
    const changed = Buffer.from(served).fill("x", 40, 41)
    writeFileSync(file, changed)
    expect(readFileSync(await obtain()).equals(served)).toBe(true)
    served = changed
    rmSync(file)
    await expect(obtain()).rejects.toThrow(/runtimes.lock.json: .*differs from the one recorded/)
    expect(existsSync(file)).toBe(false)
    writeFileSync(join(root, "runtimes.lock.json"), "<<<<<<< HEAD")
    await expect(obtain()).rejects.toThrow("runtimes.lock.json: is damaged")
})

test("no network says which file to get, and how to give it", async () => {
    const { stop, obtain } = await mirror(() => {})
    await stop()
    await expect(obtain()).rejects.toThrow(
        /cannot download.*ECONNREFUSED.*devicescript-rp2040-pico.uf2.*--runtime FILE/,
    )
})

test.each<[string, RequestListener, RegExp]>([
    ["an error", (_, response) => response.writeHead(404).end(), /answers 404.*--runtime/],
    ["a login page", (_, response) => response.end("<html>"), /not a UF2 file/],
    [
        "a broken transfer",
        (request, response) => response.write(dummyUf2(), () => request.socket.destroy()),
        /cannot download/,
    ],
])("%s in place of the runtime is not kept", async (_, respond, message) => {
    const { root, obtain } = await mirror(respond)
    await expect(obtain()).rejects.toThrow(message)
    expect(existsSync(join(root, ".weensy"))).toBe(false)
})

test("a local runtime is checked against the board, and nothing is downloaded", async () => {
    const { root, asked, obtain } = await mirror(() => {})
    const file = join(root, "runtime.bin")
    await expect(obtain("esp32c3_supermini", file)).rejects.toThrow("runtime.bin: no such file")
    await expect(obtain("esp32c3_supermini", root)).rejects.toThrow("not a firmware file")
    writeFileSync(file, dummyEspImage(5))
    expect(await obtain("esp32c3_supermini", file)).toBe(file)
    await expect(obtain("esp32s3_devkit_m", file)).rejects.toThrow(
        "is for an esp32c3, and esp32s3_devkit_m has an esp32s3",
    )
    await expect(obtain("pico", file)).rejects.toThrow("not a UF2 file")
    writeFileSync(file, dummyUf2())
    await expect(obtain("esp32_devkit_c", file)).rejects.toThrow("not an ESP32 image")
    expect(asked).toEqual([])
})
