import type { Command } from "commander"

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

/** How a logger's file as a whole is read. */
export function addFileFlags(command: Command): Command {
    return command
        .option("--encoding <name>", "such as windows-1251")
        .option("--separator <name>", "comma, semicolon, tab, bar or space")
        .option("--decimal <mark>", "point or comma")
        .option("--date-order <order>", "dmy, mdy or ymd")
        .option("--time-column <name>", "the column with the time, or those of the date and the time, such as 4,5")
        .option("--time-unit <unit>", "of times that are plain numbers: ns, us, ms, s, m, h or d")
        .option("--time-zone <zone>", "of times that name none, such as Europe/Prague")
        .option("--interval <duration>", "the time between rows, for a file with no times, such as 10m")
        .option("--sort", "sort the rows by time even where they overlap")
        .option("--skip-bad-rows", "leave out rows that cannot be read, instead of stopping")
}
