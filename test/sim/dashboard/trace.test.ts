import { expect, test } from "vitest"
import { Journal, MOST_ENTRIES } from "../../../sim/dashboard/journal"
import { Trace } from "../../../sim/dashboard/trace"
import { seededRandom } from "../../../support/random"
import { DAY_MS, HOUR_MS } from "../../../support/duration"

const MONTH_MS = 31 * DAY_MS

test("a month of samples is bounded, and keeps a peak, a dip and a gap of one sample", () => {
    const random = seededRandom(3)
    const odd = new Map([
        [DAY_MS + 10_000, 99],
        [3 * DAY_MS + 70_000, -99],
        [5 * DAY_MS + 30_000, NaN],
    ])
    const trace = new Trace()
    for (let t = 0; t <= MONTH_MS; t += 10_000) trace.add(t, odd.get(t) ?? random())
    expect(trace.length).toBeLessThanOrEqual(32_768)

    const [timesMs, values] = trace.between(0, MONTH_MS, 1000)
    expect(timesMs.length).toBeLessThanOrEqual(1002)
    expect([...odd.keys()].map(t => values[timesMs.indexOf(t)])).toEqual([99, -99, null])
    expect(timesMs).toEqual(timesMs.toSorted((a, b) => a - b))
    expect([timesMs[0], timesMs.at(-1)]).toEqual([0, MONTH_MS])
    expect(trace.between(MONTH_MS - HOUR_MS, MONTH_MS, 1000)[0]).toHaveLength(362)
})

test("a lone pulse outlasts any amount of later switching", () => {
    const trace = new Trace()
    trace.change(0, 0)
    trace.change(HOUR_MS - 5, 0.5)
    trace.change(HOUR_MS, 1)
    trace.change(HOUR_MS + 5, 0)
    for (let count = 1; count < 200_000; count++) trace.change(DAY_MS + count * 10_000, count % 2)
    const [timesMs, values] = trace.between(0, MONTH_MS, 1000)
    const at = timesMs.indexOf(HOUR_MS)
    expect([values[at], timesMs[at + 1], values[at + 1]]).toEqual([1, HOUR_MS + 5, 0])
})

test.each([
    [12, 18, [10, 20]],
    [15, 25, [10, 20, 30]],
    [40, 50, [30]],
    [0, 5, [10]],
    [-Infinity, 30, [10, 20, 30]],
])("a window from %d to %d has its points and their neighbours, once each", (fromMs, toMs, wanted) => {
    const trace = new Trace()
    expect(trace.between(fromMs, toMs, 100)).toEqual([[], []])
    for (const t of [10, 20, 30]) trace.add(t, t)
    expect(trace.between(fromMs, toMs, 100)).toEqual([wanted, wanted])
})

test("the timeline is bounded, and routine does not push a crash out", () => {
    const journal = new Journal()
    journal.note({ t: 0, kind: "exit", name: "pump", reason: "crash", message: "dry" })
    for (let t = 1; t <= 3 * MOST_ENTRIES; t++) journal.note({ t, kind: "log", text: "x".repeat(t) })
    const { entries, dropped } = journal.after(0)
    expect([entries.length, dropped]).toEqual([MOST_ENTRIES + 1, 2 * MOST_ENTRIES])
    expect(entries[0]).toMatchObject({ text: "pump crashed: dry", isCrash: true })
    expect(entries.at(-1).text.length).toBeLessThan(1000)
    expect(journal.after(journal.latestId - 2).entries).toHaveLength(2)
})

test("a switching has a line of its own unless a decision has just said it", () => {
    const journal = new Journal()
    journal.note({ t: 0, kind: "decision", text: "fan on: it is hot" })
    journal.note({ t: 5, kind: "output", name: "fan", value: 1 })
    journal.note({ t: 9, kind: "output", name: "fan", value: 0 })
    journal.passTime(200)
    expect(journal.after(0).entries.map(({ text }) => text)).toEqual(["fan on: it is hot", "fan off"])
})
