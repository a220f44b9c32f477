import { execFileSync } from "node:child_process"
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { expect, onTestFinished, test } from "vitest"
import { platformOf } from "../../../tools/flash/runtime"
import { brokerForUpdates } from "../../../tools/update/enable"
import { chooseKeyed, ensureKeyed, forgetKeyed, KEYS_FOLDER } from "../../../tools/update/keys"
import { Requests } from "../../../tools/update/requests"
import { parseAddress, UpdateServer } from "../../../tools/update/server"
import { HOST, serve, startAedes } from "../../net/support/brokers"

const [SUMP, TANK, SHED] = ["0123456789abcdef", "aaaaaaaaaaaaaaaa", "bbbbbbbbbbbbbbbb"]

function emptyFolder() {
    const root = mkdtempSync(join(tmpdir(), "weensy-project-"))
    onTestFinished(() => rmSync(root, { recursive: true }))
    return root
}

test("each board gets a key of its own, keeps it, and gets another once it is forgotten", () => {
    const root = emptyFolder()
    const { key } = ensureKeyed(root, SUMP, "esp32_devkit_c")
    expect(ensureKeyed(root, TANK, "esp32_devkit_c").key).not.toBe(key)
    expect(ensureKeyed(root, SUMP, "esp32_devkit_c").key).toBe(key)
    expect([forgetKeyed(root, SUMP), forgetKeyed(root, SUMP)]).toEqual([true, false])
    expect(ensureKeyed(root, SUMP, "esp32_devkit_c").key).not.toBe(key)
})

test("keys stay out of git in a project that ignores nothing, and only their owner reads them", () => {
    const root = emptyFolder()
    execFileSync("git", ["init", "--quiet"], { cwd: root })
    writeFileSync(join(root, "main.ts"), "")
    ensureKeyed(root, SUMP, "esp32_devkit_c")
    expect(execFileSync("git", ["add", "--all", "--dry-run"], { cwd: root, encoding: "utf8" })).toBe("add 'main.ts'\n")
    expect(statSync(join(root, KEYS_FOLDER, `${SUMP}.json`)).mode & 0o777).toBe(0o600)
})

test("the board to update is never guessed", () => {
    const root = emptyFolder()
    expect(() => chooseKeyed(root, {})).toThrow('"weensy flash --board NAME --updates"')
    ensureKeyed(root, SUMP, "esp32_devkit_c")
    expect(chooseKeyed(root, {}).id).toBe(SUMP)
    ensureKeyed(root, TANK, "esp32_devkit_c")
    ensureKeyed(root, SHED, "esp32c3_supermini")
    expect(() => chooseKeyed(root, { board: "esp32_devkit_c" })).toThrow(
        /--id 0123456789abcdef .* or --id a{16} [^-]*$/,
    )
    expect(chooseKeyed(root, { board: "esp32c3_supermini" }).id).toBe(SHED)
    expect(chooseKeyed(root, { id: TANK.toUpperCase() }).id).toBe(TANK)
    expect(() => chooseKeyed(root, { id: "0123456789abcdee" })).toThrow(`did you mean "${SUMP}"`)
    expect(() => chooseKeyed(root, { board: "pico" })).toThrow("no key for pico")
})

test("a damaged key file is named, and not quoted", () => {
    const root = emptyFolder()
    const { key } = ensureKeyed(root, SUMP, "esp32_devkit_c")
    writeFileSync(join(root, KEYS_FOLDER, `${SUMP}.json`), `${key}"}`)
    expect(() => chooseKeyed(root, {})).toThrow(
        new RegExp(`^(?!.*${key.slice(0, 8)}).*${SUMP}.json: this key is damaged`),
    )
})

test("updates need an ESP32 and a broker", () => {
    const root = emptyFolder()
    expect(() => brokerForUpdates(root, platformOf("pico_w"))).toThrow("only an ESP32")
    expect(() => brokerForUpdates(root, platformOf("esp32_devkit_c"))).toThrow(/^\.env\.local: .*MQTT_URL/)
})

test.each([undefined, "", "0.0.0.0", "::", "laptop.local", "7011", "127.0.0.1:", "127.0.0.1:1", "127.0.0.1:70000"])(
    "--listen %s is refused",
    text => expect(() => parseAddress(text)).toThrow("--listen"),
)

test("the server listens on the named address until it is closed", async () => {
    expect(parseAddress(HOST)).toEqual({ host: HOST, port: 7011 })
    const server = await UpdateServer.listen({ host: HOST, port: 0 }, "")
    const address = parseAddress(server.address)
    expect(address.host).toBe(HOST)
    await expect(UpdateServer.listen(address, "")).rejects.toThrow(/is in use.*--listen 127.0.0.1:PORT/)
    server.close()
    await (await serve(() => {}, address.port)).close()
})

test("a broker that refuses the login is an error that quotes no password", async () => {
    const broker = await startAedes({ user: "me", password: "right" })
    onTestFinished(() => broker.kill())
    const keyed = { id: SUMP, board: "esp32_devkit_c", key: "" }
    await expect(Requests.connect({ ...broker, user: "me", password: "hunter2" }, keyed)).rejects.toThrow(
        /^(?!.*hunter2)cannot use the broker at mqtt:\/\/127.0.0.1.*Not authorized/,
    )
})
