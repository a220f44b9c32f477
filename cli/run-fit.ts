// `weensy fit`
import { constants, copyFileSync, existsSync, readFileSync, realpathSync, statSync } from "node:fs"
import { resolve } from "node:path"
import { accountOf } from "../sim/fit/account"
import { describeFit } from "../sim/fit/describe"
import { type Parts, partsOf } from "../sim/fit/firmware"
import { fitLog } from "../sim/fit/fit"
import { type LogOptions, readLog } from "../sim/fit/log"
import { fitHtml } from "../sim/fit/page"
import { worldText } from "../sim/fit/world-file"
import { colors } from "../support/colors"
import { InputError } from "../support/input-error"
import { printable, Terminal } from "../support/terminal"
import { writeFile } from "../support/write-file"

export interface FitFlags extends Omit<LogOptions, "sensors" | "outputs"> {
    sensor?: Map<string, string>
    output?: Map<string, string>
    out: string
    report?: string
}

/** With every column named, a firmware that does not compile costs only its watts. */
async function partsFor({ sensor, output }: FitFlags, terminal: Terminal): Promise<Parts | undefined> {
    try {
        return await partsOf(".")
    } catch (error) {
        if (!(error instanceof InputError && sensor && output)) throw error
        terminal.note(`went on without the firmware: ${error.message.split("\n")[0]}`)
    }
}

/** A world may have been edited by hand, so one that is in the way is kept. Gives where. */
function keepOld(file: string, text: string): string | undefined {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined
    if (["", text].includes(readFileSync(file, "utf8"))) return undefined
    let copy = `${file}.old`
    for (let count = 2; existsSync(copy); count++) copy = `${file}.old${count}`
    try {
        copyFileSync(file, copy, constants.COPYFILE_EXCL)
    } catch (error) {
        throw new InputError(
            `cannot keep a copy of it (${(error as NodeJS.ErrnoException).code}); name another place`,
            { file },
        )
    }
    return copy
}

export async function runFit(file: string, flags: FitFlags): Promise<void> {
    const { sensor, output, out, report = `${out.replace(/\.ya?ml$/i, "")}.html`, ...options } = flags
    const places = [file, out, report].map(path => (existsSync(path) ? realpathSync(path) : resolve(path)))
    if (new Set(places).size < places.length) throw new InputError("the log, --out and --report must be three files")
    const terminal = new Terminal()
    try {
        terminal.progress("compiling")
        const parts = await partsFor(flags, terminal)
        terminal.progress("reading")
        const log = readLog(file, { ...options, sensors: sensor, outputs: output }, parts)
        log.notes.forEach(note => terminal.note(note))
        terminal.progress("fitting")
        const fit = fitLog(log)
        const [account, described] = [accountOf(fit), describeFit(fit)]

        const text = worldText(file, described, account)
        const copy = keepOld(out, text)
        writeFile(out, text)
        writeFile(report, fitHtml(fit, account))
        const paragraphs = [
            account.findings.map(printable),
            [(account.isGood ? colors.green : colors.yellow)(printable(account.verdict))],
            [...described.assumptions, ...account.cautions].map(printable),
            [
                `Wrote the world to ${out}${copy ? `; what was there is now ${copy}` : ""}. A scenario takes it as "world: { file: PATH }".`,
                `Open ${report} to see the log against the world.`,
            ],
        ]
        terminal.print(paragraphs.map(lines => lines.join("\n")).join("\n\n"))
    } finally {
        terminal.clearProgress()
    }
}
