import { DATE_ORDERS, DAY_MS, type DateOrder, type Day } from "./dates"
import type { Runs } from "./lists"
import { median, stepsOf } from "./numbers"
import { option, quote, type Voice } from "./voice"

export interface DatedRows {
    days: Runs<Day>
    ms: Float64Array
    lineOf(row: number): number
    textAt(row: number): string
}

const WORDS = { dmy: "day first", mdy: "month first", ymd: "year first" }

/** Settles 01/02/24 by the other dates in the file, or else asks. `heading` may spell the order, as "dd/mm/yyyy". */
export function findDateOrder(rows: DatedRows, heading: string, voice: Voice): DateOrder {
    const { days, lineOf } = rows
    // A date that is real in no order is a bad row, and says nothing of the others.
    const real = days.starts.filter(row => DATE_ORDERS.some(order => !Number.isNaN(days.at(row)[order])))
    const failure = (order: DateOrder): number | undefined => real.find(row => Number.isNaN(days.at(row)[order]))
    let orders = DATE_ORDERS.filter(order => failure(order) === undefined)
    if (orders.length === 0) {
        const [dmy, mdy] = [failure("dmy")!, failure("mdy")!]
        const cause = `${quote(rows.textAt(dmy))} cannot be day first, and ${quote(rows.textAt(mdy))} on line ${lineOf(mdy)} cannot be month first`
        throw voice.error(`${cause}; mend the dates, or give ${option("dateOrder", "dmy", "mdy")}`, lineOf(dmy))
    }
    const spelled = /\b(dd?|tt|jj)\W?mm?\b/i.test(heading)
        ? "dmy"
        : /y\W?mm\W?dd/i.test(heading)
          ? "ymd"
          : /\bmm?\W?dd?\b/i.test(heading)
            ? "mdy"
            : undefined
    if (spelled && orders.includes(spelled)) return spelled

    const daySteps = (order: DateOrder): number[] => [...stepsOf(real.map(row => days.at(row)[order] / DAY_MS))]
    const agree = (): boolean => orders.every(order => daySteps(order).join() === daySteps(orders[0]).join())
    const narrow = (test: (order: DateOrder) => boolean): void => {
        if (!agree() && orders.some(test)) orders = orders.filter(test)
    }
    // No logger takes its readings a year apart.
    narrow(order => Math.abs(median(daySteps(order))) < 360)
    const isProved = agree() && (orders[0] !== "ymd" || real.length < 2)
    // Readings that go on from one day to the next do not jump a month at each midnight.
    const nextDays = (order: DateOrder): number => daySteps(order).filter(step => Math.abs(step) === 1).length
    const crossesMidnight = (order: DateOrder): boolean =>
        real.some(
            row =>
                row > 0 &&
                Math.abs(days.at(row)[order] + rows.ms[row] - days.at(row - 1)[order] - rows.ms[row - 1]) <
                    DAY_MS * 0.9,
        )
    narrow(
        order =>
            crossesMidnight(order) ||
            (days.length >= 2 * real.length && real.length > 2 && nextDays(order) >= real.length - 1),
    )
    narrow(
        order =>
            real.length > 2 && (daySteps(order).every(step => step > 0) || daySteps(order).every(step => step < 0)),
    )

    const row = real.find(row => orders.some(order => days.at(row)[order] !== days.at(row)[orders[0]])) ?? real[0] ?? 0
    if (!agree()) {
        const meanings = orders.map(
            order => `${new Date(days.at(row)[order]).toISOString().slice(0, 10)} (${WORDS[order]})`,
        )
        throw voice.error(
            `the date ${quote(rows.textAt(row))} is ambiguous: ${meanings.join(" or ")}; give ${option("dateOrder", ...orders)}`,
            lineOf(row),
        )
    }
    if (!isProved)
        voice.note(
            `read dates ${WORDS[orders[0]]}, as only then do they follow one another; if not, give ${option(
                "dateOrder",
                DATE_ORDERS.find(order => order !== orders[0])!,
            )}`,
        )
    return orders[0]
}
