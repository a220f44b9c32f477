// `weensy sim --mqtt` as a user runs it, on a project whose source knows nothing of the network.
import { execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { TLSSocket } from "node:tls"
import { connect } from "node:net"
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest"
import { packageRoot } from "../../../tools/compile/compile"
import { HOST, serve, startAedes } from "../../net/support/brokers"
import { discover } from "../../net/support/home-assistant"
import { listenTo } from "../../net/support/network"

const login = { user: "gardener7", password: "hunter2/@" }
const signed = `${login.user}:${encodeURIComponent(login.password)}@${HOST}`
const patiently = { timeout: 170_000, interval: 50 }
let root: string

beforeAll(() => {
    root = mkdtempSync(join(tmpdir(), "weensy-mqtt-"))
    mkdirSync(join(root, "src"))
    writeFileSync(join(root, "devs.config.json"), "{}")
    writeFileSync(join(root, "long.yaml"), "duration: 10m\nsensors: { water: 25 }")
    writeFileSync(join(root, "short.yaml"), "duration: 2s")
    writeFileSync(
        join(root, "src/main.ts"),
        `import { actor, actuator, sensor, startFirmware } from "weensy"
        const mind = actor<void, void>({ init: () => {}, handle: () => {} })
        startFirmware({ outputs: [actuator("bubbler")], inputs: [sensor("water", { unit: "°C", range: [0, 40] })], mind })`,
    )
})
afterAll(() => rmSync(root, { recursive: true }))

function weensy(words: string[], env: Record<string, string> = {}) {
    const child = spawn(process.execPath, [join(packageRoot, "bin/weensy.js"), "sim", ...words], {
        cwd: root,
        env: { ...process.env, ...env },
    })
    onTestFinished(() => void child.kill("SIGKILL"))
    const run = { child, output: "", exit: once(child, "close").then(([code]) => code) }
    for (const stream of [child.stdout, child.stderr]) stream.on("data", text => (run.output += text))
    return run
}

async function startBroker() {
    const broker = await startAedes(login)
    onTestFinished(() => broker.kill())
    const outside = await listenTo(broker, login)
    return { broker, outside, entities: () => discover(outside.latest) }
}

test("the device appears, obeys, goes offline with the simulator, keeps its id, and leaks no credential", async () => {
    const { broker, outside, entities } = await startBroker()
    const first = weensy(["long.yaml", "--json", "--mqtt", `mqtt://${signed}:${broker.port}`])
    await vi.waitFor(() => expect(Number(entities().Water?.state)).toBeCloseTo(25, 0), patiently)
    outside.client.publish(entities()["Bubbler override"].config.command_topic, "on")
    await vi.waitFor(() => expect(first.output).toContain('"name":"bubbler","value":1'), patiently)
    first.child.kill("SIGKILL")
    await vi.waitFor(() => expect(entities().Bubbler.state).toBe("unavailable"), patiently)

    const topics = [...outside.latest.keys()].sort()
    writeFileSync(join(root, ".env.local"), `MQTT_URL=mqtt://${signed}:${broker.port}`)
    const second = weensy(["long.yaml", "--mqtt"])
    await vi.waitFor(() => expect(entities().Bubbler.state).toBe("OFF"), patiently)
    rmSync(join(root, ".env.local"))
    expect([...outside.latest.keys()].sort()).toEqual(topics)

    const cache = join(root, ".weensy/cache")
    const cached = readdirSync(cache).map(file => readFileSync(join(cache, file), "latin1"))
    expect(cached.join()).toContain("weensy")
    const published = outside.heard.map(({ topic, payload }) => topic + payload)
    expect([first.output, second.output, cached, published].join()).not.toMatch(/gardener7|hunter2/)
})

test("a second simulator from the same folder is a second device", async () => {
    const { broker, outside } = await startBroker()
    const words = ["long.yaml", "--mqtt", `mqtt://${signed}:${broker.port}`]
    weensy(words)
    weensy(words)
    const statuses = () => outside.heard.filter(({ topic }) => /^weensy\/\w+\/status$/.test(topic))
    await vi.waitFor(() => expect(statuses()).toHaveLength(2), patiently)
    expect(statuses().map(({ payload }) => payload)).toEqual(["online", "online"])
    expect(statuses()[0].topic).not.toBe(statuses()[1].topic)
})

test("with no broker there, the run says so and goes on to its end", async () => {
    const closed = await serve(socket => socket.resetAndDestroy())
    onTestFinished(() => closed.close())
    const run = weensy(["long.yaml", "--mqtt", `mqtt://${signed}:${closed.port}`])
    await vi.waitFor(() => expect(run.output).toContain("connection failed"), patiently)
    run.child.kill("SIGKILL")
    const short = weensy(["short.yaml", "--mqtt", `mqtt://${signed}:${closed.port}`])
    expect(await short.exit).toBe(0)
    expect(run.output + short.output).not.toMatch(/gardener7|hunter2/)
})

test("over TLS the broker's certificate is checked", async ({ skip }) => {
    const [key, cert] = ["key.pem", "cert.pem"].map(file => join(root, file))
    try {
        const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:${HOST}`
        execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert], { stdio: "ignore" })
    } catch {
        skip("openssl is not installed")
    }
    const { broker, entities } = await startBroker()
    const front = await serve(socket => {
        const secure = new TLSSocket(socket, { isServer: true, key: readFileSync(key), cert: readFileSync(cert) })
        const plain = connect(broker.port, HOST).on("error", () => {})
        secure
            .on("error", () => plain.destroy())
            .pipe(plain)
            .pipe(secure)
    })
    onTestFinished(() => front.close())
    const words = ["long.yaml", "--mqtt", `mqtts://${signed}:${front.port}`]
    const distrustful = weensy(words)
    await vi.waitFor(() => expect(distrustful.output).toContain("SELF_SIGNED_CERT"), patiently)
    distrustful.child.kill("SIGKILL")
    expect(entities()).toEqual({})
    weensy(words, { NODE_EXTRA_CA_CERTS: cert })
    await vi.waitFor(() => expect(entities().Bubbler?.state).toBe("OFF"), patiently)
})
