// A door with end switches, a vent with none, and the timers that must outlive a power cut.
import { actuator, countdown, cover, rule, sensor, setting, startFirmware } from "weensy"
import { button } from "weensy/drivers"

const top = sensor("top", { unit: "", range: [0, 1] })
const bottom = sensor("bottom", { unit: "", range: [0, 1] })
const beam = sensor("beam", { unit: "", range: [0, 1] })

const up = actuator("up")
const down = actuator("down")
const out = actuator("out")
const back = actuator("back")
const lamp = actuator("lamp", { unlimited: true })
const doser = actuator("doser", { delivers: { perMinute: 1, unit: "mL", dailyLimit: 20 } })

const door = cover("door", { open: up, close: down, opened: top, closed: bottom, obstacle: beam, travelMs: 30_000 })
const vent = cover("vent", { open: out, close: back, travelMs: 20_000, reverseMs: 2000 })

const isDay = setting("day", { default: false })
const airing = setting("airing", { default: 0, range: [0, 1] })
const brief = countdown("brief", { forMs: 300_000 })
const lasting = countdown("lasting", { forMs: 3_600_000, outlivesPowerCut: true })

let isLit = false
button("light", { press: () => (isLit = !isLit) })
button("dose", { press: () => doser.dose(8) })

startFirmware({
    outputs: [up, down, out, back, lamp, doser],
    inputs: [top, bottom, beam],
    mind: [
        door,
        vent,
        rule(door, { when: isDay }),
        rule(vent, { when: airing }),
        rule(lamp, { when: () => isLit || brief.value() || lasting.value() }),
    ],
})
