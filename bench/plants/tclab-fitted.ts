// A real Temperature Control Lab, as `weensy fit` finds it in ten minutes of its log. The log is APMonitor's, under
// Apache-2.0: 2_Regression/2nd_order_MIMO/GEKKO/data.txt in github.com/APMonitor/arduino. `npm run bench -- fit` fits it.
// The watts are true only in proportion.
import type { Plant } from "./plant"
import { hoursToReach } from "./quick-run"

/** The probe is read as in the log. The job and the upset (the second heater at full power) are ours. */
export function fittedTclab(target: number): Plant {
    const secondHeater = { atHours: 0.5, forMinutes: 10 }
    const plant: Plant = {
        name: `fitted TCLab at ${target} °C`,
        hours: 1,
        start: 20.6,
        target,
        tolerance: 0.5,
        room: { mean: 20.36 },
        masses: { t1: 258.9, t2: 307 },
        links: [
            ["t1", "room", 1.256],
            ["t2", "room", 1.487],
            ["t1", "t2", 0.5958],
        ],
        heater: { into: "t1", watts: 100, levels: true },
        probe: { in: "t1", lagSeconds: 21.9, step: 0.03, periodSeconds: 3 },
        upsets: [
            { ...secondHeater, into: "t2", watts: 46.31 },
            // In the log, the first heater is weaker while the second is on.
            { ...secondHeater, into: "t1", watts: -14.93 },
        ],
        scoredFromHours: 0,
    }
    return { ...plant, scoredFromHours: hoursToReach(plant) }
}
