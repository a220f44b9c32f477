import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, expect, test } from "vitest"
import { boardWiring } from "../../../sim/trial/build"
import { wiringWarnings } from "../../../tools/boards/checks"
import { platformOf } from "../../../tools/flash/runtime"
import { settingsFor } from "../../../tools/flash/settings"
import { createProject } from "../../../tools/project/new-project"
import { loadProject } from "../../../tools/project/project"

const home = mkdtempSync(join(tmpdir(), "weensy-init-"))
afterAll(() => rmSync(home, { recursive: true }))

function made(board: string, recipe?: string) {
    const root = join(home, `${recipe}-${board}`)
    createProject(root, recipe, board)
    return root
}

test("a project for another board has that board alone, with a sound wiring and the network", () => {
    const root = made("esp32s3_devkit_m")
    expect([readdirSync(join(root, "boards")), Object.keys(loadProject(root).boards)]).toEqual([
        ["esp32s3_devkit_m.ts"],
        ["esp32s3_devkit_m"],
    ])
    expect(wiringWarnings(boardWiring(loadProject(root), "esp32s3_devkit_m"))).toEqual([])
    expect(readFileSync(join(root, "boards/esp32s3_devkit_m.ts"), "utf8")).toContain("startNetwork()")
    expect(readFileSync(join(root, ".env.local"), "utf8")).toContain("# NTFY_URL=https://ntfy.sh/weensy-")
    expect(readFileSync(join(root, "README.md"), "utf8")).toContain("flash --board esp32s3_devkit_m")
})

test("only a board with a radio gets sample settings, which do nothing until their lines are taken into use", () => {
    expect(existsSync(join(made("pico", "sump"), ".env.local"))).toBe(false)
    const root = made("pico_w", "sump")
    const settings = () => settingsFor(root, platformOf("pico_w"))
    expect(settings().wifi).toBeUndefined()
    const sample = readFileSync(join(root, ".env.local"), "utf8")
    expect(sample).toMatch(/^# NTFY_URL=http:\/\/ntfy\.sh\/weensy-[0-9a-f]{32}$/m)
    writeFileSync(join(root, ".env.local"), sample.replace(/^# (?=[A-Z_]+=)/gm, ""))
    expect([settings().wifi?.ssid, String(settings().settings.MQTT_USER)]).toEqual(["my network", '"weensy"'])
})

test.each([
    ["pcio", undefined, 'did you mean "pico"'],
    ["feather_s2", "sump", "the sump has no wiring for feather_s2; choose from"],
])("the board %s is refused, and nothing is made", (board, recipe, message) => {
    expect(() => made(board, recipe)).toThrow(message)
    expect(existsSync(join(home, `${recipe}-${board}`))).toBe(false)
})

test("settings that are there already are not overwritten", () => {
    mkdirSync(join(home, "undefined-esp32_devkit_c"))
    writeFileSync(join(home, "undefined-esp32_devkit_c/.env.local"), "WIFI_SSID=mine")
    expect(() => made("esp32_devkit_c")).toThrow("already has .env.local")
})

test.each([
    [`WIFI_SSID=${"é".repeat(16)}`, "WIFI_SSID is over the 31 bytes"],
    [`WIFI_SSID=shed\nWIFI_PWD=${"a".repeat(64)}`, "WIFI_PWD is over the 63 bytes"],
])("what an ESP32 would cut short is refused, and a Pico W takes it (%#)", (text, message) => {
    const root = mkdtempSync(join(home, "wifi-"))
    writeFileSync(join(root, ".env.local"), text)
    expect(() => settingsFor(root, platformOf("esp32c3_supermini"))).toThrow(message)
    expect(settingsFor(root, platformOf("pico_w")).wifi).toBeDefined()
})
