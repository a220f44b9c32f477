import { expect, test } from "vitest"
import { scenarioFrom, writtenAction } from "../../../sim/scenario/scenario"
import { emptyFirmware } from "../../../sim/session/firmware-view"
import { SimulatedParts } from "../../../sim/session/parts"
import { play } from "../kiln"

function bench() {
    let loads = {}
    const world = { step: (_, outputs) => (loads = { ...outputs }), read: () => ({ beer: 12, room: 25 }) }
    const parts = new SimulatedParts({ seed: 1, world }, emptyFirmware())
    for (const name of ["belt", "fridge"]) parts.add({ kind: "relay", name, index: 0, safeLevel: 0, watts: 0 })
    for (const name of ["beer", "room"]) {
        parts.add({ kind: "sensor", name, index: 0, unit: "°C", min: 0, max: 50, typical: 20 })
    }
    return { parts, loadsAt: timeMs => (parts.world(timeMs), loads) }
}

test("crossed plugs feed each other's load, until either is cleared", () => {
    const { parts, loadsAt } = bench()
    parts.crossOutputs("belt", "fridge", 0)
    parts.drive("belt", 1, 0)
    expect(loadsAt(1000)).toEqual({ belt: 0, fridge: 1 })
    parts.failOutput("fridge", "clear", 1000)
    expect(loadsAt(2000)).toEqual({ belt: 1, fridge: 0 })
})

test("an inverted relay is on when it is told off, but not without power", () => {
    const { parts, loadsAt } = bench()
    parts.failOutput("belt", "inverted", 0)
    expect(loadsAt(1000).belt).toBe(1)
    parts.drive("belt", 1, 1000)
    expect(loadsAt(2000).belt).toBe(0)
    parts.drive("belt", 0, 2000)
    parts.setPower(false, 2000)
    expect(loadsAt(3000).belt).toBe(0)
})

test("swapped probes read each other, one that was never put in reads the room at once, and the truth stays", () => {
    const { parts } = bench()
    parts.swappedSensors.exchange("beer", "room")
    expect([parts.read("beer", 0), parts.read("room", 0)].map(Math.round)).toEqual([25, 12])
    parts.swappedSensors.undo("room")
    parts.sensor("beer").fail("unplaced", 0)
    expect([parts.read("beer", 0), parts.sensor("beer").trueValue(0)].map(Math.round)).toEqual([20, 12])
})

test("a pair is written as it is read, and one that makes no sense is refused", async () => {
    const fault = { belt: { crossed: "fridge" } }
    const [{ action }] = scenarioFrom({ duration: "1s", steps: [{ at: "0s", fault }] }).timeline
    expect(writtenAction(action)).toEqual({ fault })
    const playing = other => play({ duration: "1s", steps: [{ at: "0s", fault: { burner: { crossed: other } } }] })
    await expect(playing("burner")).rejects.toThrow(/cannot be exchanged with itself/)
    await expect(playing("heat")).rejects.toThrow(/no output "heat"; it is a sensor/)
})
