// A user's project in a temporary folder, small enough to compile quickly, and the weensy command run in it.
import { spawn } from "node:child_process"
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { packageRoot } from "../../tools/compile/compile"

/** Drivers that need no pins, so that a board's build runs on the VM too. The thermometer fails at every other read. */
const WIRING = `import { heater, temperature } from "../src/main"
let reads = 0
temperature.wire({
    read: () => {
        if (++reads % 2 === 0) throw new Error("loose wire")
        return 21.5
    },
})
heater.wire({ write: level => {} })
`
export const LOOSE_WIRE_LINE = "boards/wiring.ts:5"

const MAIN = `import { actor, actuator, sensor, startFirmware } from "weensy"
export const temperature = sensor("temperature", { unit: "C", range: [-30, 60], typical: 22, periodMs: 250 })
export const heater = actuator("heater", { minOnMs: 0, minOffMs: 0 })
const mind = actor<void, void>({
    init: self => {
        self.sendEvery(200, undefined)
    },
    handle: () => {
        heater.command(temperature.value() < 18 ? 1 : 0)
    },
})
startFirmware({ outputs: [heater], inputs: [temperature], mind })
`

export function smallProject(files: Record<string, string> = {}) {
    const root = mkdtempSync(join(tmpdir(), "weensy-project-"))
    const board = (name: string) => `boards/${name}.ts`
    const boards = {
        pico: { file: board("pico") },
        pico_w: { file: board("pico") },
        esp32c3_supermini: { file: board("wiring") },
    }
    const all = {
        "devs.config.json": JSON.stringify({ boards }),
        "src/main.ts": MAIN,
        "boards/wiring.ts": WIRING,
        "boards/pico.ts": 'import "weensy/src/drivers/rp2040"\nimport "./wiring"\n',
        ...files,
    }
    for (const [file, text] of Object.entries(all)) {
        mkdirSync(dirname(join(root, file)), { recursive: true })
        writeFileSync(join(root, file), text)
    }
    return root
}

/** Does not block, as the board that the command talks to runs in this process. */
export function startWeensy(root: string, ...args: string[]) {
    // A closed port on loopback: no test may reach the real download.
    const env = { ...process.env, WEENSY_RUNTIME_URL: "http://127.0.0.1:1" }
    const child = spawn(process.execPath, [join(packageRoot, "bin/weensy.js"), ...args], { cwd: root, env })
    const run = {
        output: "",
        status: new Promise<number | null>(resolve => child.on("close", resolve)),
        interrupt: () => child.kill("SIGINT"),
    }
    for (const stream of [child.stdout, child.stderr])
        stream.setEncoding("utf8").on("data", text => (run.output += text))
    return run
}
