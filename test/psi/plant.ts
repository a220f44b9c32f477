// A plant with one reading, as source for the cases of a rig.
import type { Moment } from "./rig"

export const PLANT = `
    /** Rates are by the minute, and times in minutes. It is comfortable from 40 to 60, and left alone goes to \`room\`. */
    const plant: any = { truth: 45, room: 20, tau: 60, lag: 1, rates: { up: 1.5 }, flows: {}, least: 45, most: 45 }
    function probed(more?: Partial<NeedOptions>) {
        const part = sensor("a", { unit: "u", range: [-20, 120], maxChangePerMinute: Infinity, periodMs: 10_000 })
        part.wire({ read: () => {
            const value = Math.max(-20, Math.min(120, plant.shows ? plant.shows() : plant.truth))
            if (plant.step) return plant.step * Math.round(value / plant.step)
            return value + (value > 50 ? -0.05 : 0.05) * Math.random()
        } })
        const options: NeedOptions = { sensor: part, low: 40, high: 60, criticalLow: 10, criticalHigh: 90, hysteresis: 5 }
        Object.assign(options, more ?? {})
        return new BandNeed("a", "u", options)
    }
    function mover(name: string, a: Need, amount?: number, withinMs?: number, runMs?: number) {
        const effect = plant.rates[name] > 0 ? raises(a, amount) : lowers(a, amount)
        return action(name, { output: relay(name, { requires: [a.sensor] }), effects: [effect], withinMs, runMs })
    }
    async function live(minutes: number) {
        for (let step = 0; step < 6 * minutes; step++) {
            await sleep(MINUTE / 6)
            for (const part of allActuators()) {
                const flow = plant.flows[part.name] ?? 0
                plant.flows[part.name] = flow + ((plant.welded === part.name ? 1 : part.level()) - flow) / (6 * plant.lag)
                plant.truth += (plant.rates[part.name] * plant.flows[part.name]) / 6
            }
            plant.truth -= (plant.truth - plant.room) / plant.tau / 6
            plant.least = Math.min(plant.least, plant.truth)
            plant.most = Math.max(plant.most, plant.truth)
        }
    }`

export const heads = (alerts: Moment[]): string[] => alerts.map(({ text }) => text.split(/[:,;]/)[0])

export function shareOn(runs: [from: number, to: number][], start: number, end: number): number {
    const minutes = runs.map(([from, to]) => Math.max(0, Math.min(to, end) - Math.max(from, start)))
    return minutes.reduce((sum, each) => sum + each, 0) / (end - start)
}
