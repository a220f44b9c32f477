// Rewrites what is not yet a plain table into one, line for line, so that messages still name the right line.
import { parseNumeral } from "./numbers"
import { most } from "./samples"

type Rewrite = (text: string) => string

/** Looks at the start of a file, and gives the rewrite that it needs, if any. */
type Dialect = (head: string) => Rewrite | undefined

const HEAD_CHARACTERS = 20_000

const linesOf = (head: string): string[] => head.split("\n").filter(Boolean)

/** A terminal's capture has colours, and a power cut leaves zeros before the next line. */
const terminalCapture: Dialect = () => text =>
    // eslint-disable-next-line no-control-regex
    text.includes("\x1b") || text.includes("\0") ? text.replace(/\x1b\[[\d;]*m|^\0+/gm, "") : text

/** A spreadsheet that opened the file as one column saves each line as one quoted cell. */
const quotedLines: Dialect = head => {
    const wrapped = /^"((?:[^"\n]|"")*)"[,;]*$/gm
    const isRow = (line: string): unknown =>
        line.match(wrapped) && /\d:\d.*[,;\t].*\d|\d[,;\t].*[,;\t]/.test(line.replace(/[,;]*$/, ""))
    if (!most(linesOf(head), isRow)) return undefined
    return text => text.replace(wrapped, (_, line: string) => line.replaceAll('""', '"'))
}

/** A sketch prints each reading on a line of its own, as "Soil moisture: 512". The labels become a column. */
const labelledLines: Dialect = head => {
    const time = /([[\d][\d/.:T+ -]*\d(?: ?[AP]M|Z)?\]?)[ \t,;>|-]+/.source
    const labelled = new RegExp(`^(?:${time})?(\\p{L}[^:=,;\\t\\n]*)(?:(?<!\\d):|:[ \\t]|=)\\t?([^:=;\\t\\n]+)$`, "gmu")
    const labels = [...head.matchAll(labelled)].flatMap(([, , label, value]) =>
        parseNumeral(value.trim()) ? label : [],
    )
    if (labels.length <= linesOf(head).length / 2 || new Set(labels).size < 2) return undefined
    return text =>
        text.replace(labelled, (_, ...parts: (string | undefined)[]) => parts.slice(0, 3).filter(Boolean).join("\t"))
}

/** Arduino's serial monitor puts the time and an arrow before each line. */
const serialMonitor: Dialect = head => {
    const arrow = /^(\d\d:\d\d:\d\d\.\d{3}) -> /gm
    if (!head.match(arrow)) return undefined
    const separator = /[\t;,]/.exec(head.slice(-200))?.[0] ?? " "
    return text => text.replace(arrow, `$1${separator}`)
}

/** The fields of an EnergyPlus weather file, which has no header. An hour is named for its end. */
const EPW_HEADER = `year,month,day,hour,end of interval,source flags,dry bulb temperature (°C),dew point (°C),
relative humidity (%),pressure (Pa),extraterrestrial horizontal,extraterrestrial direct,infrared,GHI (W/m²),DNI (W/m²),
DHI (W/m²),global illuminance (lx),direct illuminance (lx),diffuse illuminance (lx),zenith luminance,wind direction,
wind speed (m/s),sky cover,opaque sky cover,visibility (km),ceiling (m),weather observed,weather codes,
precipitable water (mm),aerosol depth,snow depth (cm),days since snow,albedo,rain (mm),rain hours`.replaceAll("\n", "")

const energyPlus: Dialect = head => {
    if (!/^"?LOCATION"?,/i.test(head) || !/^"?DATA PERIODS"?,/im.test(head)) return undefined
    return text =>
        text
            .replace(/^"?[A-Z].*/gm, line => (/^"?DATA PERIODS/i.test(line) ? EPW_HEADER : ""))
            .replace(/^((?:[^,\n]*,){6})99\.9,/gm, "$1,")
}

const DIALECTS = [terminalCapture, quotedLines, labelledLines, serialMonitor, energyPlus]

/** `start` is the first piece of the file. The result serves for every piece. */
export function rewriteFor(start: string): Rewrite {
    const rewrites: Rewrite[] = []
    const rewrite: Rewrite = text => rewrites.reduce((result, each) => each(result), text)
    for (const dialect of DIALECTS) {
        const needed = dialect(rewrite(start.slice(0, HEAD_CHARACTERS)))
        if (needed) rewrites.push(needed)
    }
    return rewrite
}
