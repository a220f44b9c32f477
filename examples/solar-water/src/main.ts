// Pumps heat from a solar collector to a hot-water tank, whenever the collector is the warmer.
import { actuator, agreeing, alarm, derived, rule, sensor, setting, startFirmware } from "weensy"

// Nobody sees a probe slip out on the roof, so there are two.
export const roofA = sensor("roofA", { unit: "°C", range: [-30, 200], typical: 20, periodMs: 20_000 })
export const roofB = sensor("roofB", { unit: "°C", range: [-30, 200], typical: 20, periodMs: 20_000 })
const roof = agreeing("roof", [roofA, roofB], { within: 8 })

export const bottom = sensor("bottom", { unit: "°C", range: [0, 105], typical: 40, periodMs: 20_000 })
export const top = sensor("top", { unit: "°C", range: [0, 105], typical: 50, periodMs: 20_000 })

const gain = derived("gain", { from: [roof, bottom], unit: "°C", range: [-135, 200], compute: (a, b) => a - b })

const hottest = setting("hottest", { default: 75, range: [50, 80], step: 1, unit: "°C" })
export const pump = actuator("pump", { watts: 45, minOnMs: 60_000, offAbove: { sensor: top, value: hottest } })

alarm("roof", { sensor: roof, above: 120, loweredBy: [pump] })
alarm("tank", { sensor: top, below: 4, above: 85 })

startFirmware({
    outputs: [pump],
    inputs: [roofA, roofB, bottom, top],
    mind: rule(pump, { when: gain, above: 6, until: 3 }),
})
