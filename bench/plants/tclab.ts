// The Temperature Control Lab: two transistors with heat sinks, and a thermistor on each. The figures are those of
// TCLabModel in tclab/tclab.py of github.com/jckantor/TCLab (commit 01d0f77), with Q1 in per cent:
//
//     dH1/dt = 200 Q1 / 5720 + (21 - H1) / 20 - (H1 - H2) / 100
//     dH2/dt =                 (21 - H2) / 20 + (H1 - H2) / 100
//     dT1/dt = (H1 - T1) / 140
import type { Plant } from "./plant"
import { hoursToReach } from "./quick-run"

/** The thermistor draws no heat in the equations, so its mass is next to none. */
const THERMISTOR = 1e-4
/** The probe's step, the job and the upset (the second heater at full power) are ours. */
export function tclab(target: number): Plant {
    const plant: Plant = {
        name: `TCLab at ${target} °C`,
        hours: 1,
        start: 21,
        target,
        tolerance: 0.5,
        room: { mean: 21 },
        masses: { H1: 1, H2: 1, T1: THERMISTOR },
        links: [
            ["H1", "room", 1 / 20],
            ["H2", "room", 1 / 20],
            ["H1", "H2", 1 / 100],
            ["H1", "T1", THERMISTOR / 140],
        ],
        heater: { into: "H1", watts: (200 * 100) / 5720, levels: true },
        probe: { in: "T1", lagSeconds: 0.01, step: 0.32, periodSeconds: 1 },
        upsets: [{ atHours: 0.5, forMinutes: 10, into: "H2", watts: (100 * 100) / 5720 }],
        scoredFromHours: 0,
    }
    return { ...plant, scoredFromHours: hoursToReach(plant) }
}
