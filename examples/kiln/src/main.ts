// Fires a kiln through its ramps and holds, when a person starts it.
import { action, actuator, mind, need, programme, raises, sensor, startFirmware } from "weensy"
import { button } from "weensy/drivers"

const MINUTE_MS = 60_000

export const kiln = sensor("kiln", { unit: "°C", range: [-30, 1300], typical: 20, periodMs: 10_000 })
export const lid = sensor("lid", { unit: "", range: [0, 1], typical: 1, periodMs: 10_000 })

export const element = actuator("element", { watts: 4000, minOnMs: 5000, minOffMs: 5000, onlyWhile: lid })
// A solid-state relay fails closed, so a contactor stands in series with it.
export const mains = actuator("mains", { guards: [element], offAbove: { sensor: kiln, value: 1060 } })

const firing = programme("firing", {
    steps: [
        // The last water must leave the clay before it can boil.
        { to: 95, perHour: 60, holdMs: 30 * MINUTE_MS },
        // Slowly through 573 °C, where quartz swells.
        { to: 600, perHour: 120 },
        { to: 1000, perHour: 180, holdMs: 15 * MINUTE_MS },
    ],
    waitFor: { sensor: kiln, within: 10 },
    idle: -10,
    controls: true,
})

export const start = button("start", {
    press: () => (firing.isPaused() ? firing.start() : firing.pause()),
    longPress: () => firing.start(),
})

const heat = need("heat", { sensor: kiln, target: firing, tolerance: 10, criticalLow: -25, criticalHigh: 1050 })
const fire = action("fire", {
    output: element,
    effects: [raises(heat)],
    advice: "check the elements and the thermocouple",
})

startFirmware({ outputs: [mains, element], inputs: [kiln, lid], mind: mind({ needs: [heat], actions: [fire] }) })
