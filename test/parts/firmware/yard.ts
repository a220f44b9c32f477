import { actor, actuator, allActuators, clock, setting, startFirmware } from "weensy"

clock({ utcOffsetHours: 0 })
const wanted = setting("wanted", {
    default: "nothing",
    choices: ["nothing", "pump", "drip", "valve", "heater", "a weld"],
})

actuator("pump", { maxRunMs: 600_000, dailyBudgetMs: 600_000 })
actuator("drip", { dailyBudgetMs: 600_000 })
actuator("valve", { maxRunMs: 600_000, minOffMs: 2 * 3_600_000 })
actuator("heater", { unlimited: true })
const lamp = actuator("lamp", { unlimited: true })
actuator("mains", { guards: [lamp] })

const mind = actor<void, void>({
    init: self => {
        self.send(undefined)
        self.sendEvery(20_000, undefined)
    },
    handle: () => {
        for (const output of allActuators()) output.command(output.name === wanted.value() ? 1 : 0)
        if (wanted.value() === "a weld") lamp.markStuckOn("it shines while off")
    },
})

startFirmware({ outputs: allActuators(), inputs: [], mind })
