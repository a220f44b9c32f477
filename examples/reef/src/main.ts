// Keeps a reef tank warm, topped up, dosed and lit, with a pause for feeding.
import { actuator, alarm, clock, countdown, rule, schedule, sensor, setting, startFirmware, timedRun } from "weensy"
import { button } from "weensy/drivers"

const MINUTE_MS = 60_000

export const time = clock({ utcOffsetHours: 1, summerTime: "EU" })

export const water = sensor("water", { unit: "°C", range: [0, 40], typical: 25.5, periodMs: 10_000 })
export const low = sensor("low", { unit: "", range: [0, 1], typical: 0, periodMs: 10_000 })
export const high = sensor("high", { unit: "", range: [0, 1], typical: 0, periodMs: 10_000 })

export const pump = actuator("pump", { unlimited: true })
// The heater and the dosing tube are in the sump, which is still water without the pump.
export const heater = actuator("heater", {
    minOffMs: MINUTE_MS,
    onlyWhile: pump,
    offAbove: { sensor: water, value: 27.5 },
})
export const doser = actuator("doser", { onlyWhile: pump, delivers: { perMinute: 1.1, unit: "mL", dailyLimit: 40 } })
export const topUp = actuator("topUp", {
    maxRunMs: 2 * MINUTE_MS,
    minOffMs: 10 * MINUTE_MS,
    offAbove: { sensor: high, value: 0.5 },
    delivers: { perMinute: 0.5, unit: "L", dailyLimit: 8 },
})
export const light = actuator("light", { levels: true, unlimited: true })

const dose = setting("dose", { default: 5, range: [0, 10], step: 0.5, unit: "mL" })
const feeding = countdown("feeding", { forMs: 10 * MINUTE_MS })
export const feed = button("feed", { press: () => feeding.start(), longPress: () => feeding.cancel() })

const daylight = schedule(time, { at: { "09:00": 0, "11:00": 0.8, "19:00": 0.8, "21:00": 0 }, ramp: true, unknown: 0 })

// The lower bound is over the room's temperature, so a probe that is out of the water calls you too.
alarm("water", { sensor: water, below: 23.5, above: 28.5 })
// The sump rises by itself while the pump stands.
alarm("sump", { sensor: high, above: 0.5, while: pump, settleMs: 2 * MINUTE_MS })

startFirmware({
    outputs: [pump, heater, doser, topUp, light],
    inputs: [water, low, high],
    mind: [
        rule(pump, { when: () => true, unless: feeding }),
        rule(heater, { when: water, below: 25.3, until: 25.7 }),
        // Waves move the float, so it must stay down a while.
        rule(topUp, { when: low, afterMs: 20_000, runOnMs: 20_000, enabled: pump }),
        rule(light, { when: daylight }),
        timedRun(doser, { clock: time, at: ["02:00", "08:00", "22:00"], volume: dose, unknown: "daily" }),
    ],
})
