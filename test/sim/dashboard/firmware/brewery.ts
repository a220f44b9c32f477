// One of each thing that the page has to explain.
import {
    action,
    actuator,
    countdown,
    cover,
    mind,
    need,
    programme,
    raises,
    rule,
    sensor,
    setting,
    startFirmware,
} from "weensy"
import { button } from "weensy/drivers"

const beer = sensor("beer", { unit: "°C", range: [-5, 45], typical: 19, periodMs: 10_000 })
const mash = sensor("mash", { unit: "°C", range: [0, 100], typical: 66 })
const damp = sensor("damp", { unit: "%", range: [0, 100], typical: 50, maxChangePerMinute: Infinity })
const belt = actuator("belt", { watts: 40, minOnMs: 10_000, minOffMs: 10_000 })
const pump = actuator("pump")
const element = actuator("element", { watts: 2000, runsWith: { output: pump } })
const fan = actuator("fan", { minOnMs: 0, minOffMs: 0, unlimited: true })

const up = actuator("up")
const down = actuator("down")
const lid = cover("lid", { open: up, close: down, travelMs: 100_000 })
const sparging = countdown("sparging", { forMs: 300_000 })

const goal = setting("goal", { default: 19, range: [2, 26], step: 0.5, unit: "°C" })
const batches = setting("batches", { default: 0, range: [0, 5000], step: 1 })
button("done", { longPress: () => batches.next() })

const rests = programme("rests", {
    steps: [
        { to: 66, holdMs: 3_600_000 },
        { to: 72, holdMs: 600_000 },
    ],
    controls: true,
})
const warmth = need("warmth", { sensor: beer, target: goal, tolerance: 0.5, criticalLow: 0, criticalHigh: 28 })
const rest = need("rest", { sensor: mash, target: rests, tolerance: 1, criticalLow: 5, criticalHigh: 90 })
const actions = [
    action("warm", { output: belt, effects: [raises(warmth)] }),
    action("heat", { output: element, effects: [raises(rest)] }),
]

startFirmware({
    outputs: [belt, element, pump, fan, up, down],
    inputs: [beer, mash, damp],
    mind: [mind({ needs: [warmth, rest], actions }), lid, rule(fan, { when: damp, above: 70, unless: sparging })],
})
