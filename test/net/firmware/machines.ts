// A cover, a countdown and a programme.
import { actuator, countdown, cover, programme, rule, startFirmware } from "weensy"

const up = actuator("up", { maxRunMs: 60_000 })
const down = actuator("down", { maxRunMs: 60_000 })
const vent = cover("vent", { open: up, close: down, travelMs: 20_000 })

countdown("feeding", { forMs: 30_000 })
programme("mash", {
    steps: [
        { to: 65, holdMs: 3_600_000 },
        { to: 75, holdMs: 1_800_000 },
    ],
    idle: 20,
    controls: true,
})

startFirmware({ outputs: [up, down], inputs: [], mind: [vent, rule(vent, { when: () => false })] })
