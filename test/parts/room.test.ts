import { expect, test } from "vitest"
import { hasCodeFrom } from "../../tools/compile/language/size"
import { compileSource } from "../support/firmware"

const FEATURES = ["budget", "cut-off", "guard", "ration", "lost-time", "alarm", "derived", "setting", "watchdog"]

function featuresShipped(declarations: string, options: string): string[] {
    const source = `
        import { actuator, alarm, allActuators, clock, derived, feedWatchdog, rule, sensor, setting, startFirmware } from "weensy"
        const air = sensor("air", { unit: "°C", range: [0, 50] })
        const heater = actuator("heater", ${options})
        ${declarations}
        startFirmware({ outputs: allActuators(), inputs: [air], mind: rule(heater, { when: air, below: 20 }) })`
    const program = compileSource(source, {}, { ships: true, optimize: true })
    return FEATURES.filter(feature => hasCodeFrom(program, `parts/${feature}.ts`))
}

test("a firmware carries no code for what it does not declare", () => {
    expect(featuresShipped("", "{ requires: [air] }")).toEqual([])
})

test("nor any for machines, though it has a rule and a schedule", () => {
    const source = `
        import { actuator, clock, rule, schedule, startFirmware } from "weensy"
        const lamp = actuator("lamp", { unlimited: true })
        const daylight = schedule(clock({ utcOffsetHours: 0 }), { at: { "07:00": true, "19:00": false }, unknown: false })
        startFirmware({ outputs: [lamp], inputs: [], mind: rule(lamp, { when: daylight }) })`
    const program = compileSource(source, {}, { ships: true, optimize: true })
    const files = ["companion", "only-while", "dispenser", "cover", "motor", "countdown", "readout", "long-runs"]
    const paths = [...files.map(file => `parts/${file}.ts`), "clock/sun.ts", "clock/schedule.ts"]
    expect(paths.filter(path => hasCodeFrom(program, path))).toEqual(["clock/schedule.ts"])
})

test("and carries what it does", () => {
    const declarations = `
        actuator("mains", { guards: [heater] })
        const twice = derived("twice", { from: [air], unit: "°C", range: [0, 100], compute: value => 2 * value })
        alarm("warmth", { sensor: twice, above: setting("most", { default: 60, range: [0, 100] }) })
        clock({ utcOffsetHours: 0 })
        feedWatchdog({ write: () => {} })
        heater.ration(0.5, 1000)`
    const options = "{ dailyBudgetMs: 60000, offAbove: { sensor: air, value: 30 } }"
    expect(featuresShipped(declarations, options)).toEqual(FEATURES)
})
