// Gives a reptile day and night: a lamp, a warm hide that cools after dark, and a morning mist.
import { actuator, alarm, clock, rule, schedule, sensor, setting, startFirmware, timedRun } from "weensy"

export const time = clock({ utcOffsetHours: 1, summerTime: "EU" })

export const hide = sensor("hide", { unit: "°C", range: [0, 60], typical: 30, periodMs: 20_000 })
export const air = sensor("air", { unit: "°C", range: [0, 60], typical: 25, periodMs: 20_000 })
export const humidity = sensor("humidity", { unit: "%", range: [0, 100], typical: 50, periodMs: 20_000 })

export const mat = actuator("mat", { watts: 14, minOffMs: 30_000, offAbove: { sensor: hide, value: 35 } })
export const lamp = actuator("lamp", { watts: 25, offAbove: { sensor: air, value: 30, hysteresis: 2 } })
export const mister = actuator("mister", { watts: 20, maxRunMs: 60_000 })

// These suit a leopard gecko. Look up your own animal's.
const day = setting("day", { default: 31, range: [26, 33], step: 0.5, unit: "°C" })
const night = setting("night", { default: 26, range: [25, 30], step: 0.5, unit: "°C" })

const warmth = schedule(time, { at: { "08:00": day, "20:00": night }, unknown: night })
const daylight = schedule(time, { at: { "08:00": true, "20:00": false }, unknown: false })

// The lower bound is over the room's temperature, so a probe that is dragged out calls you too.
alarm("hide", { sensor: hide, below: 24, above: 37, raisedBy: [mat] })
alarm("air", { sensor: air, below: 16, above: 32 })
alarm("humidity", { sensor: humidity, above: 95 })

startFirmware({
    outputs: [mat, lamp, mister],
    inputs: [hide, air, humidity],
    mind: [
        rule(mat, { when: hide, below: warmth, hysteresis: 0.5 }),
        rule(lamp, { when: daylight }),
        timedRun(mister, {
            clock: time,
            at: ["08:30"],
            forMinutes: 0.5,
            unless: () => (humidity.value() ?? 0) > 60,
            unknown: "daily",
        }),
    ],
})
