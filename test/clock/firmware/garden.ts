import { actuator, clock, rule, schedule, sensor, setting, startFirmware, timedRun } from "weensy"

const time = clock({ utcOffsetHours: 1, summerTime: "EU" })
const rain = sensor("rain", { unit: "", range: [0, 1], typical: 0, periodMs: 60_000 })
const minutes = setting("minutes", { default: 10, range: [0, 60] })

const valve = actuator("valve", { maxRunMs: 3_600_000 })
const drip = actuator("drip", { maxRunMs: 3_600_000 })
const lamp = actuator("lamp", { unlimited: true })
const pump = actuator("pump", { dailyBudgetMs: 600_000 })

const daylight = schedule(time, { at: { "07:00": true, "sun 07:00": false, "21:00": false }, unknown: true })

startFirmware({
    outputs: [valve, drip, lamp, pump],
    inputs: [rain],
    mind: [
        timedRun(valve, {
            clock: time,
            at: ["02:30"],
            forMinutes: minutes,
            unless: () => rain.value() === 1,
            unknown: "wait",
        }),
        timedRun(drip, { clock: time, at: ["mon 12:00"], forMinutes: 1, unknown: "daily" }),
        rule(lamp, { when: daylight }),
    ],
})
