// Finds where something outside the log, such as an opened lid, moved a reading suddenly.
import { median } from "../../tools/logs/numbers"
import { type Grid, guidedThrough, judgedOf } from "./grid"

/** An upset's error grows so many times faster than usual, and by this share of the fastest growth of all. */
const SUDDEN = { usuals: 3, share: 0.4 }
/** Growth is taken over so many readings, to see it through their noise. */
const READINGS_APART = 4
/** With more, a world would do little but follow the readings. */
const MOST = { count: 12, share: 0.25 }

/** The same log, with its upsets passed over as its holes are. Undefined if it has none, or too many. */
export function withoutUpsets(grid: Grid, run: Float64Array[]): { grid: Grid; count: number } | undefined {
    const spans: [number, number][] = []
    run.forEach((foretold, sensor) => {
        const errors = judgedOf(grid, sensor).map((reading, cell) => reading - foretold[cell])
        const cells = [...errors.keys()].filter(cell => !Number.isNaN(errors[cell]))
        const growths = cells.slice(READINGS_APART).map((cell, at) => Math.abs(errors[cell] - errors[cells[at]]))
        const limit = Math.max(
            SUDDEN.usuals * median(growths),
            SUDDEN.share * growths.reduce((a, b) => Math.max(a, b), 0),
        )
        growths.forEach((growth, at) => {
            if (!(growth > limit)) return
            const [from, to, last] = [cells[at], cells[at + READINGS_APART], spans.at(-1)]
            if (last && from >= last[0] && from <= last[1] + READINGS_APART) last[1] = to
            else spans.push([from, to])
        })
    })
    if (spans.length === 0 || spans.length > MOST.count) return undefined
    const guided = guidedThrough(grid, spans)
    const added = guided.isGuided.reduce((sum, each, cell) => sum + each - grid.isGuided[cell], 0)
    return added > MOST.share * grid.count ? undefined : { grid: guided, count: spans.length }
}
