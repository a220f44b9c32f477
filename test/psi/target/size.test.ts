import { expect, test } from "vitest"
import { codeBytes, sourceLines } from "../../../tools/compile/program"
import { compileSource } from "../../support/firmware"

/** The files that a heater's firmware has code from. */
function filesOf(goal: string): string[] {
    const program = compileSource(
        `
        import { action, actuator, mind, need, raises, sensor, startFirmware } from "weensy"
        const water = sensor("water", { unit: "°C", range: [0, 100] })
        const heater = actuator("heater", { requires: [water] })
        const warmth = need("warmth", { sensor: water, ${goal}, criticalLow: 10 })
        const heat = action("heat", { output: heater, effects: [raises(warmth)] })
        startFirmware({ outputs: [heater], inputs: [water], mind: mind({ needs: [warmth], actions: [heat] }) })`,
        {},
        { ships: true },
    )
    const addresses = Array.from({ length: codeBytes(program) / 16 }, (_, index) => 16 * index)
    return [
        ...new Set(addresses.flatMap(address => sourceLines(program, address).map(({ text }) => text.split(":")[0]))),
    ]
}

test("a firmware with no target has no code of the controller, and a fixed target none of programmes", () => {
    const ofTargets = (goal: string) => filesOf(goal).filter(file => file.includes("psi/target/"))
    expect(ofTargets("low: 50")).toEqual([])
    const held = ofTargets("target: 56, tolerance: 0.3")
    expect(held).toContainEqual(expect.stringContaining("holder.ts"))
    expect(held).not.toContainEqual(expect.stringContaining("programme.ts"))
})
