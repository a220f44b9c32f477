// A need drives a cover and a heater with a companion, and follows a schedule. A pump waits for a motorised valve.
import { action, actuator, clock, cover, lowers, mind, need, raises, schedule, sensor, startFirmware } from "weensy"

const time = clock({ utcOffsetHours: 0 })
const air = sensor("air", { unit: "°C", range: [-10, 60], typical: 20, periodMs: 10_000 })
const bed = sensor("bed", { unit: "°C", range: [-10, 60], typical: 20, periodMs: 10_000 })

const out = actuator("out")
const back = actuator("back")
const vent = cover("vent", { open: out, close: back, travelMs: 20_000 })

const turnOn = actuator("turnOn")
const turnOff = actuator("turnOff")
const valve = cover("valve", { open: turnOn, close: turnOff, travelMs: 10_000 })
const pump = actuator("pump", { minOnMs: 60_000, minOffMs: 60_000, runsWith: { output: valve } })

const wanted = schedule(time, { at: { "06:00": 22, "09:00": 18 }, unknown: 18 })
const coolness = need("coolness", { sensor: air, high: 26, criticalHigh: 40, hysteresis: 3 })
const warmth = need("warmth", { sensor: bed, target: wanted, tolerance: 0.5, criticalLow: 5, criticalHigh: 35 })
const actions = [
    action("air", { output: vent, effects: [lowers(coolness, 2)] }),
    action("warm", { output: pump, effects: [raises(warmth)] }),
]

startFirmware({
    outputs: [out, back, turnOn, turnOff, pump],
    inputs: [air, bed],
    mind: [vent, valve, mind({ needs: [coolness, warmth], actions })],
})
