// A plant under a controller in Node. It follows plant.mjs with longer steps, as tuning a rival takes hundreds of runs.
import { seededRandom } from "../../support/random"
import type { Link, Plant, Score } from "./plant"

/** Gives the drive for the next period of the probe: up to 1 for the heater, down to -1 for the cooler. */
export type Controller = (reading: number, nowSeconds: number, truth: number) => number

const STEPS_PER_TIME_CONSTANT = 8

/** As the simulator adds to a reading. */
const noisePeak = (celsius: number): number => 0.05 + 0.002 * Math.abs(celsius)

function stepsPerPeriod({ masses, links, probe }: Plant): number {
    const conductance = (name: string): number =>
        links.reduce((sum, [a, b, wattsPerK]) => sum + (a === name || b === name ? wattsPerK : 0), 0)
    const fastestSeconds = Math.min(...Object.keys(masses).map(name => masses[name] / conductance(name)))
    return Math.ceil((probe.periodSeconds * STEPS_PER_TIME_CONSTANT) / fastestSeconds)
}

export function quickRun(plant: Plant, control: Controller, seed = 1): Score {
    const { probe, target, heater, cooler } = plant
    const random = seededRandom(seed)
    const names = [...Object.keys(plant.masses), "room"]
    const room = names.length - 1
    const indexed = ([a, b, wattsPerK]: Link): { a: number; b: number; wattsPerK: number } => ({
        a: names.indexOf(a),
        b: names.indexOf(b),
        wattsPerK,
    })
    const always = { fromSeconds: 0, toSeconds: Infinity, watts: 0 }
    const upsets = (plant.upsets ?? []).map(upset => ({
        ...indexed(upset.link ?? [upset.into!, "room", 0]),
        fromSeconds: upset.atHours * 3600,
        toSeconds: upset.atHours * 3600 + upset.forMinutes * 60,
        watts: upset.watts ?? 0,
    }))
    const flows = [...plant.links.map(link => ({ ...indexed(link), ...always })), ...upsets]
    const firstUpsetSeconds = Math.min(...upsets.map(upset => upset.fromSeconds))
    const [probed, heated, cooled] = [probe.in, heater?.into, cooler?.into].map(name => names.indexOf(name ?? "room"))
    const joulesPerK = Object.values(plant.masses)
    const steps = stepsPerPeriod(plant)
    const stepSeconds = probe.periodSeconds / steps
    const probeShare = 1 - Math.exp(-stepSeconds / probe.lagSeconds)
    const delayed = new Float64Array(1 + Math.round((probe.delaySeconds ?? 0) / stepSeconds)).fill(plant.start)
    const celsius = new Float64Array(names.length).fill(plant.start)
    const watts = new Float64Array(names.length)
    const side = Math.sign(target - plant.start)
    const score = { errorKh: 0, overshootK: 0, switchings: 0 }
    let seen = plant.start
    let drive = 0

    for (let step = 0; step * stepSeconds < plant.hours * 3600; step++) {
        const nowSeconds = step * stepSeconds
        if (step % steps === 0) {
            const reading = Math.round(seen / probe.step) * probe.step + noisePeak(seen) * (random() - random())
            const next = control(reading, nowSeconds, celsius[probed])
            if (!heater?.levels && next > 0 !== drive > 0) score.switchings++
            if (!cooler?.levels && next < 0 !== drive < 0) score.switchings++
            drive = next
            celsius[room] = plant.room.mean + (plant.room.swing ?? 0) * Math.sin((2 * Math.PI * nowSeconds) / 86_400)
        }
        for (const flow of flows) {
            if (nowSeconds < flow.fromSeconds || nowSeconds >= flow.toSeconds) continue
            const passed = flow.wattsPerK * (celsius[flow.a] - celsius[flow.b])
            watts[flow.a] += flow.watts - passed
            watts[flow.b] += passed
        }
        if (drive > 0) watts[heated] += drive * (heater?.watts ?? 0)
        else watts[cooled] -= drive * (cooler?.watts ?? 0)
        for (let mass = 0; mass < room; mass++) {
            celsius[mass] += (stepSeconds * watts[mass]) / joulesPerK[mass]
            watts[mass] = 0
        }
        delayed[step % delayed.length] = celsius[probed]
        seen += (delayed[(step + 1) % delayed.length] - seen) * probeShare

        const error = celsius[probed] - target
        if (nowSeconds >= plant.scoredFromHours * 3600) score.errorKh += (Math.abs(error) * stepSeconds) / 3600
        if (nowSeconds < firstUpsetSeconds) score.overshootK = Math.max(score.overshootK, side * error)
    }
    return score
}

/** When full power first reaches the target, in hours; Infinity if it never does. */
export function hoursToReach(plant: Plant): number {
    const side = Math.sign(plant.target - plant.start)
    let hours = Infinity
    quickRun({ ...plant, upsets: [] }, (_, nowSeconds, truth) => {
        if (side * (truth - plant.target) >= 0) hours = Math.min(hours, nowSeconds / 3600)
        return side
    })
    return hours
}
