// Keeps a fruiting tent moist and fresh, and lights it by day.
import { actuator, alarm, clock, cycle, rule, schedule, sensor, setting, startFirmware } from "weensy"

const MINUTE_MS = 60_000

export const time = clock({ utcOffsetHours: 1, summerTime: "EU" })

export const humidity = sensor("humidity", { unit: "%", range: [0, 100], typical: 90, periodMs: 10_000 })
export const co2 = sensor("co2", { unit: "ppm", range: [0, 10_000], typical: 700, periodMs: 10_000 })

export const blower = actuator("blower", { watts: 3, unlimited: true })
export const mister = actuator("mister", {
    watts: 25,
    maxRunMs: 20 * MINUTE_MS,
    minOffMs: 20_000,
    // The run-on clears the hose, where mist would turn to a puddle.
    runsWith: { output: blower, runOnMs: 20_000 },
})
export const fan = actuator("fan", { watts: 10, unlimited: true })
export const lamp = actuator("lamp", { watts: 12, unlimited: true })

const moist = setting("moist", { default: 88, range: [80, 94], unit: "%" })
const stale = setting("stale", { default: 900, range: [600, 1500], step: 50, unit: "ppm" })

// Some fresh air comes whatever the sensor says.
const freshAir = cycle({ forMs: 2 * MINUTE_MS, everyMs: 20 * MINUTE_MS })
const isStale = (): boolean => (co2.value() ?? 0) > stale.value()
const daylight = schedule(time, { at: { "08:00": true, "20:00": false }, unknown: false })

alarm("humidity", { sensor: humidity, below: 65, raisedBy: [mister] })
alarm("co2", { sensor: co2, above: 2000, loweredBy: [fan] })

startFirmware({
    outputs: [blower, mister, fan, lamp],
    inputs: [humidity, co2],
    mind: [
        rule(mister, { when: humidity, below: moist, hysteresis: 4 }),
        rule(fan, { when: () => freshAir.value() || isStale(), runOnMs: 30_000 }),
        rule(lamp, { when: daylight }),
    ],
})
