// Scenarios on a board's own image. `npm run bench -- board-images` runs every recipe on each of its boards.
import { join } from "node:path"
import { expect, test } from "vitest"
import { loadScenario } from "../../../sim/scenario/scenario"
import { boardRig } from "../../../sim/trial/board-rig"
import { packageRoot } from "../../../tools/compile/compile"
import { loadProject } from "../../../tools/project/project"
import { recipeFolder } from "../../../tools/project/recipes"
import { play, scratch } from "../kiln"

test.each([
    ["the greenhouse", packageRoot, "esp32c3_supermini", "short.yaml"],
    ["the vivarium", recipeFolder("vivarium"), "pico", "flat-battery.yaml"],
])("%s passes with its real drivers", async (_, root, board, file) => {
    const { checks, verdicts } = await play(
        loadScenario(join(root, "scenarios", file)),
        boardRig(loadProject(root), board),
    )
    expect(new Set(verdicts), JSON.stringify(checks)).toEqual(new Set(["passed"]))
})

test("the wiring file is what runs: its calibration, its polarity, its PWM and its mistakes", async () => {
    const root = scratch({
        "devs.config.json": '{ "entry": "main.ts", "boards": { "pico": { "file": "pico.ts" } } }',
        "main.ts": `import { actuator, calibration, rule, sensor, startFirmware } from "weensy"
            export const soil = sensor("soil", { unit: "%", range: [0, 100], calibrate: calibration([[0.3, 100], [0.7, 0]]) })
            export const pump = actuator("pump", { unlimited: true, requires: [soil] })
            export const lamp = actuator("lamp", { unlimited: true, levels: true })
            startFirmware({ outputs: [pump, lamp], inputs: [soil], mind: [rule(pump, { when: soil, below: 30 })] })`,
        "pico.ts": `import "weensy/rp2040"
            import { startLightBulb } from "@devicescript/servers"
            import { pins } from "@dsboard/pico"
            import { analogIn, digitalOut, pwmOut } from "weensy/drivers"
            import { lamp, pump, soil } from "./main"
            soil.wire(analogIn(pins.GP26))
            pump.wire(digitalOut(pins.GP2, { activeLow: true }))
            lamp.wire(pwmOut(startLightBulb({ pin: pins.GP15, dimmable: true })))
            // Only this board holds the pump off at first.
            pump.override("off", 60_000)`,
    })
    const steps = [
        { at: "10s", expect: { pump: "off", lamp: "off" }, for: "30s" },
        { at: "90s", expect: { pump: "on" }, override: { lamp: "on" } },
        { at: "2m", expect: { lamp: "on" }, set: { soil: { to: 40, over: "1m" } } },
        { at: "4m", expect: { pump: "off" }, set: { soil: { to: 25, over: "1m" } } },
        { at: "6m", expect: { pump: "on" }, fault: { soil: "silent" } },
        { at: "8m", expect: { pump: "off", alert: true } },
    ]
    const { checks } = await play({ duration: "8m", sensors: { soil: 25 }, steps }, boardRig(loadProject(root), "pico"))
    expect(checks.filter(({ verdict }) => verdict !== "passed")).toEqual([])
    expect(checks).toHaveLength(8)
})
