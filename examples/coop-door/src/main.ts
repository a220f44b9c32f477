// Opens a hen house after sunrise, and shuts it after dusk.
import { actuator, clock, cover, rule, schedule, sensor, startFirmware } from "weensy"
import { button } from "weensy/drivers"

export const time = clock({ utcOffsetHours: 0, summerTime: "EU", latitude: 51.5, longitude: -0.1 })

export const top = sensor("top", { unit: "", range: [0, 1], typical: 0, periodMs: 10_000 })
export const bottom = sensor("bottom", { unit: "", range: [0, 1], typical: 1, periodMs: 10_000 })
export const edge = sensor("edge", { unit: "", range: [0, 1], typical: 0, periodMs: 10_000 })

export const up = actuator("up")
export const down = actuator("down")

const door = cover("door", { open: up, close: down, opened: top, closed: bottom, obstacle: edge, travelMs: 30_000 })

// Hens go in at dusk, and foxes are about until it is fully light.
const isDay = schedule(time, { at: { "sunrise+20m": true, "sunset+30m": false }, unknown: false })

export const move = button("move", {
    press: () => (up.isOn() || down.isOn() ? door.stop() : door.moveTo(door.state() === "closed" ? 1 : 0)),
})

startFirmware({ outputs: [up, down], inputs: [top, bottom, edge], mind: [door, rule(door, { when: isDay })] })
