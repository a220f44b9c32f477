// Airs a bathroom after a shower, whatever the weather.
import { actuator, alarm, baseline, countdown, rule, sensor, startFirmware } from "weensy"
import { button } from "weensy/drivers"

const MINUTE_MS = 60_000
const HOUR_MS = 3_600_000

// Steam comes quickly.
export const humidity = sensor("humidity", {
    unit: "%",
    range: [0, 100],
    typical: 50,
    periodMs: 10_000,
    maxChangePerMinute: 100,
})
export const fan = actuator("fan", { watts: 15, unlimited: true })

const steam = baseline("steam", { of: humidity, overMs: 6 * HOUR_MS })
const quiet = countdown("quiet", { forMs: HOUR_MS })

export const air = button("air", { press: () => fan.override("on", 15 * MINUTE_MS), longPress: () => quiet.start() })

alarm("damp", { sensor: humidity, above: 80, while: fan, settleMs: HOUR_MS })

startFirmware({
    outputs: [fan],
    inputs: [humidity],
    mind: rule(fan, { when: steam, above: 10, until: 5, afterMs: 30_000, runOnMs: 10 * MINUTE_MS, unless: quiet }),
})
