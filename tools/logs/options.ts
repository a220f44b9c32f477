import { IANAZone } from "luxon"
import { z } from "zod"

export const SECONDS_PER = { ns: 1e-9, us: 1e-6, ms: 0.001, s: 1, m: 60, h: 3600, d: 86400 }

const text = z.union([z.string().trim().min(1), z.number()])
const texts = z.union([text, z.array(text)])
const duration = z
    .string()
    .regex(/^(?=.*[1-9])(\d+(\.\d+)?(ms|s|m|h|d))+$/, "expected a duration above zero, such as 30s, 10m or 1h30m")

/** How one column is read. Schemas here only check, so parsing their output again changes nothing. */
export const columnOptionsSchema = z.strictObject({
    column: text.optional().describe("its name, the start of its name, a Home Assistant entity, or its number from 1"),
    where: z
        .string()
        .regex(/^[^=]+=./, "expected COLUMN=VALUE, such as sensor=bed-3")
        .optional()
        .describe("read only the rows with this value in that column, as COLUMN=VALUE"),
    unit: z
        .string()
        .regex(/^(°|deg ?)?([CcFfKk]|[Cc]elsius|[Ff]ahrenheit|[Kk]elvin)$/, "expected C, F or K")
        .optional()
        .describe("the unit of a temperature in the file: C, F or K"),
    scale: z
        .string()
        .regex(
            /^ *-?\d*\.?\d+ *= *-?\d*\.?\d+ *, *-?\d*\.?\d+ *= *-?\d*\.?\d+ *$/,
            "expected two points, such as 560=0,380=100",
        )
        .optional()
        .describe("map raw counts linearly through two points, as RAW=VALUE,RAW=VALUE"),
    missing: texts.optional().describe("more cells that mean no reading"),
    keep: texts.optional().describe("numbers such as -99 that are real readings in this file"),
    maxGap: duration.optional().describe("the longest time between readings that is not a silence, such as 2h"),
    between: z.enum(["line", "hold"]).optional().describe("between readings, follow a line or hold the last value"),
})

/** How the file as a whole is read. */
export const fileOptionsSchema = z.strictObject({
    encoding: z.string().min(1).optional().describe("the file's encoding, such as windows-1251"),
    separator: z.enum(["comma", "semicolon", "tab", "bar", "space"]).optional().describe("what stands between cells"),
    decimal: z.enum(["point", "comma"]).optional().describe("the decimal mark"),
    dateOrder: z.enum(["dmy", "mdy", "ymd"]).optional().describe("the order of day, month and year"),
    timeColumn: texts.optional().describe("the column with the time, or those of the date and the time, as 4,5"),
    timeUnit: z
        .enum(["ns", "us", "ms", "s", "m", "h", "d"])
        .optional()
        .describe("the unit of times that are plain numbers"),
    timeZone: z
        .string()
        .refine(name => IANAZone.isValidZone(name), "expected a time zone, such as Europe/Prague or UTC")
        .optional()
        .describe("the zone of times that name none, such as Europe/Prague"),
    interval: duration.optional().describe("the time between rows, for a file with no times, such as 10m"),
    sort: z.boolean().optional().describe("sort the rows by time even where they overlap"),
    skipBadRows: z.boolean().optional().describe("leave out rows that cannot be read, instead of stopping"),
})

/** The flags of `weensy trace`, and the keys beside `replay:` in a scenario. */
export const replayOptionsSchema = z.strictObject({ ...columnOptionsSchema.shape, ...fileOptionsSchema.shape })

export type ColumnOptions = z.infer<typeof columnOptionsSchema>
export type FileOptions = z.infer<typeof fileOptionsSchema>
export type ReplayOptions = z.infer<typeof replayOptionsSchema>

export function durationSeconds(duration: string): number {
    let seconds = 0
    for (const [, amount, unit] of duration.matchAll(/([\d.]+)([a-z]+)/g)) {
        seconds += Number(amount) * SECONDS_PER[unit as keyof typeof SECONDS_PER]
    }
    return seconds
}

export function asList(value: ColumnOptions["missing"]): string[] {
    return [value ?? []].flat().map(String)
}
