// The greenhouse's own wiring files.
import { readFileSync } from "node:fs"
import { describe, expect, test } from "vitest"
import { type BoardBuild, boardDefinition, buildForBoard, desktopImage } from "../../sim/trial"
import { placeOf } from "../../tools/boards/tables"
import { Trial } from "../../sim/trial/trial"
import { loadProject } from "../../tools/project/project"
import { packageRoot } from "../../tools/compile/compile"

const project = loadProject(packageRoot)
const names = ["pico", "pico_w", "esp32_devkit_c", "esp32c3_supermini", "esp32s3_devkit_m"]

/** One column of the wiring table, by the first word of each row. */
function documented(board: string) {
    const rows = readFileSync(`${packageRoot}/docs/boards.md`, "utf8")
        .split("\n\n")
        .find(block => block.startsWith("| part "))
        .split("\n")
        .map(row =>
            row
                .replaceAll("`", "")
                .split("|")
                .map(cell => cell.trim()),
        )
    const cells = rows.slice(2).map(row => [row[1].split(/[ ,]/)[0], row[rows[0].indexOf(board)]])
    return Object.fromEntries(cells.filter(([, cell]) => cell !== ""))
}

test("the project has the five boards", () => {
    expect(Object.keys(project.boards)).toEqual(names)
})

describe.each(names)("%s", name => {
    let built: BoardBuild
    const build = () => (built ??= buildForBoard(project, name))

    test("builds within its budgets, with no output on a pin that moves at boot", () => {
        expect([...build().overruns, ...build().warnings]).toEqual([])
    })

    test("is wired as the docs say", () => {
        const { connections, i2c } = build().wiring
        const places = connections.map(each => [each.part ?? "screen", placeOf(each)])
        expect(documented(name)).toEqual({ SDA: i2c.sda.label, SCL: i2c.scl.label, ...Object.fromEntries(places) })
    })

    test("has the network only if it has a radio", () => {
        expect(build().program.debug.functions.some(each => each.name === "startNetwork")).toBe(name !== "pico")
    })
})

test("on a Pico W, cold air closes the heater's relay, a dead thermometer opens it, and the broker hears", () => {
    const program = desktopImage(project, "pico_w")
    const trial = new Trial(packageRoot, "boards/pico_w.ts", boardDefinition("pico_w"), { program })
    for (const [part, value] of Object.entries({ temperature: 10, humidity: 60, soil: 48, light: 20_000 }))
        trial.set(part, value)
    const relays = () => [10, 11, 12].map(gpio => trial.hardware.output(gpio))
    trial.run(60_000)
    expect(relays()).toEqual([0, 1, 1])
    trial.rig.chipOf("temperature").fault = "corrupt"
    trial.run(60_000)
    expect(relays()).toEqual([1, 1, 1])
    expect(trial.broker.published).toBeGreaterThan(8)
})
