import { Deadline } from "../kernel/deadline"
import { Process } from "../kernel/process"
import { Child, workerChild } from "../otp/child"
import { activeAlerts, Alert } from "../parts/alerts"
import { Chip } from "./chip"
import { beginFrame, LINE_LENGTH, sendLine } from "./ssd1306"
import { declareUse } from "./use"

/** What the screen asks of a need. */
export interface ShownNeed {
    readonly name: string
    readonly unit: string
    value(): number | undefined
    urge(): number
    isComfortable(): boolean
}

/** What a status screen shows, and which screen it is. */
export interface StatusScreenOptions {
    /** Pass `allNeeds`. Without it, the screen shows alerts alone. */
    needs?: () => ShownNeed[]
    /** Default 0x3c. */
    address?: 0x3c | 0x3d
    /** In pixels. Default 64. */
    height?: 64 | 32
}

const FRAME_MS = 4000
const FRAME_DEADLINE_MS = 3000
const MOST_ALERT_LINES = 3
const BLANK_LINE = "                     "

/** Makes each line just before it is sent, as all of them at once would take 700 bytes of heap. */
class Screen extends Process implements Chip {
    readonly model = "SSD1306"

    constructor(
        readonly address: number,
        private readonly pageLines: number,
        private readonly needs: () => ShownNeed[],
    ) {
        super()
    }

    override init(): number {
        this.post()
        this.postAfter(FRAME_MS, undefined, FRAME_MS)
        return 0
    }

    /** The state is the first line of the next page. */
    override async handle(first: number): Promise<number> {
        const deadline = new Deadline(this, FRAME_DEADLINE_MS)
        let next = 0
        // A board without a screen is not faulty, and a crash each time would crowd out the real crash reports.
        if (await beginFrame(this, this.pageLines)) {
            // Copied, so that an alert that comes or goes meanwhile does not shift the lines.
            const alerts = activeAlerts().slice()
            const needs = this.needs?.() ?? []
            let alertLines = 0
            for (const alert of alerts) alertLines += lineCount(alert)
            if (first >= alertLines + needs.length) first = 0
            for (next = first; next < first + this.pageLines; next++) {
                if (next < alertLines) await sendLine(this, alertLine(alerts, next), true)
                else if (next < alertLines + needs.length)
                    await sendLine(this, needLine(needs[next - alertLines]), false)
                else await sendLine(this, next === 0 ? "no alerts" : "", false)
            }
            if (next >= alertLines + needs.length) next = 0
        }
        deadline.lift()
        return next
    }
}

/** An SSD1306 that shows alerts, inverted, and then needs, a page at a time. Give it to `addToLink`. */
export function statusScreen(options?: StatusScreenOptions): Child {
    const pageLines = (options?.height ?? 64) >> 3
    const screen = new Screen(options?.address ?? 0x3c, pageLines, options?.needs)
    declareUse(screen, { driver: screen.model, chip: screen, options: { height: 8 * pageLines } })
    return workerChild("screen", screen).backoff(1000, 60_000)
}

function alertText(alert: Alert): string {
    return `${alert.name}: ${alert.text}`
}

function lineCount(alert: Alert): number {
    return Math.min(Math.ceil(alertText(alert).length / LINE_LENGTH), MOST_ALERT_LINES)
}

/** `line` counts through all the alerts. */
function alertLine(alerts: Alert[], line: number): string {
    let index = 0
    while (line >= lineCount(alerts[index])) line -= lineCount(alerts[index++])
    return alertText(alerts[index]).slice(line * LINE_LENGTH, (line + 1) * LINE_LENGTH)
}

/** As `temperature   17.5°C*`: a star outside the comfort band, and an exclamation mark when critical. */
function needLine(need: ShownNeed): string {
    const value = need.value()
    const scale = Math.abs(value) < 100 ? 10 : 1
    const shown = value === undefined ? "--" : `${Math.round(value * scale) / scale}${need.unit}`
    const end = ` ${shown}${need.urge() >= 1 ? "!" : need.isComfortable() ? " " : "*"}`
    return (need.name + BLANK_LINE).slice(0, Math.max(1, LINE_LENGTH - end.length)) + end
}
