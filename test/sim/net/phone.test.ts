// A project that names an ntfy topic: what is built for it, and `weensy sim --ntfy`.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest"
import { buildForBoard } from "../../../sim/trial/build"
import { digest } from "../../../tools/compile/cache"
import { packageRoot } from "../../../tools/compile/compile"
import { hasCodeFrom } from "../../../tools/compile/language/size"
import { loadProject } from "../../../tools/project/project"
import { startNtfy, TOKEN, TOPIC, withNtfy } from "../../net/support/ntfy"

const SECRETS = new RegExp(`${TOPIC}|${TOKEN}`)
let root: string

const write = (file: string, text: string) => writeFileSync(join(root, file), text)

function cacheText() {
    const cache = join(root, ".weensy/cache")
    const files = readdirSync(cache, { withFileTypes: true }).filter(entry => entry.isFile())
    return files.map(({ name }) => readFileSync(join(cache, name), "latin1")).join()
}

beforeAll(() => {
    root = mkdtempSync(join(tmpdir(), "weensy-phone-"))
    for (const folder of ["src", "boards"]) mkdirSync(join(root, folder))
    write("devs.config.json", "{}")
    write("cold.yaml", "duration: 12s\nsensors: { water: 5 }")
    write("long.yaml", "duration: 10m\nsensors: { water: 25 }")
    write(
        "src/main.ts",
        `import { alarm, sensor, startFirmware } from "weensy"
        export const water = sensor("water", { unit: "°C", range: [0, 40], periodMs: 1000 })
        alarm("water", { sensor: water, below: 18 })
        startFirmware({ outputs: [], inputs: [water], mind: [] })`,
    )
    const wiring = `import { water } from "../src/main"\nwater.wire({ read: () => 25 })\n`
    write("boards/esp32_devkit_c.ts", `import { startNetwork } from "weensy/net"\n${wiring}startNetwork()`)
    write("boards/esp32c3_supermini.ts", wiring)
})
afterAll(() => rmSync(root, { recursive: true }))

test("a build follows .env.local, carries only the services that it names, and keeps none of its secrets", () => {
    const files = [
        "mqtt/connection",
        "mqtt/packets",
        "home-assistant/bridge",
        "phone/ntfy",
        "phone/news",
        "phone/webhook",
    ]
    const build = (board: string) => {
        const built = buildForBoard(loadProject(root), board)
        return { ...built, has: files.filter(file => hasCodeFrom(built.program, `net/${file}.ts`)) }
    }
    const plain = build("esp32_devkit_c")
    expect(plain.has).toEqual(files.slice(0, 3))

    const settings = `NTFY_URL=https://ntfy.example/${TOPIC}\nNTFY_TOKEN=${TOKEN}`
    write(".env.local", settings)
    const calling = build("esp32_devkit_c")
    expect([calling.has, calling.warnings]).toEqual([["phone/ntfy", "phone/news"], []])
    expect(calling.sizes.code.bytes).toBeLessThan(plain.sizes.code.bytes)

    const unconnected = build("esp32c3_supermini")
    expect([unconnected.has, unconnected.warnings]).toEqual([[], [expect.stringContaining("add startNetwork()")]])
    expect([SECRETS.test(cacheText()), cacheText().includes(digest(settings))]).toEqual([false, false])
})

function weensySim(words: string[]) {
    const child = spawn(process.execPath, [join(packageRoot, "bin/weensy.js"), "sim", ...words], { cwd: root })
    onTestFinished(() => void child.kill("SIGKILL"))
    const run = { child, output: "", exit: once(child, "close").then(([code]) => code) }
    for (const stream of [child.stdout, child.stderr]) stream.on("data", text => (run.output += text))
    return run
}

withNtfy(() => {
    test("the simulator rings the phone, prints no secret, and leaves no message of silence behind", async () => {
        const ntfy = await startNtfy()
        write(".env.local", `NTFY_TOKEN=${TOKEN}\nDEVICE_NAME=Tank`)
        const cold = weensySim(["cold.yaml", "--ntfy", ntfy.url, "--verbose"])
        expect(await cold.exit, cold.output).toBe(0)
        expect(await ntfy.delivered()).toMatchObject([
            {
                title: "Tank (simulated): water too low",
                priority: 5,
                message: expect.stringContaining("below its critical 18"),
            },
        ])
        expect(await ntfy.scheduled()).toEqual([])

        write(".env.local", `NTFY_TOKEN=${TOKEN}\nDEVICE_NAME=Tank\nNTFY_URL=${ntfy.url}`)
        const long = weensySim(["long.yaml", "--ntfy"])
        await vi.waitFor(async () => expect(await ntfy.scheduled()).toHaveLength(1), {
            timeout: 120_000,
            interval: 200,
        })
        long.child.kill("SIGINT")
        await long.exit
        expect([long.child.signalCode, await ntfy.scheduled()]).toEqual(["SIGINT", []])
        expect(SECRETS.test(cold.output + long.output + cacheText())).toBe(false)
    })
})

test.each([
    [["--ntfy", TOPIC], "must be a server and a topic"],
    [[`--ntfi=http://127.0.0.1/${TOPIC}`], "unknown option"],
    [["--ntfy", "--board", "esp32_devkit_c"], "does not go with --ntfy"],
])("weensy sim %j is refused without a quote of the topic", async (words, cause) => {
    const run = weensySim(["cold.yaml", ...words])
    expect([await run.exit, run.output.includes(TOPIC)]).toEqual([2, false])
    expect(run.output).toContain(cause)
})
