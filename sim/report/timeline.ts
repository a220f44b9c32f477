// What the device did and why, for a person.
import { describeAction } from "../session/action"
import type { EventOf, SimEvent } from "../session/events"
import { colors } from "../../support/colors"
import { formatClock } from "../../support/duration"
import { printable } from "../../support/terminal"
import { describeLevel } from "../scenario/expectations"

export function stamped(timeMs: number, text: string): string {
    return `${colors.dim(formatClock(timeMs).padStart(12))}  ${text}`
}

export function describeCheck({ verdict, text, detail, place }: EventOf<"check">): string {
    const cause = detail ? `: ${detail}` : ""
    if (verdict === "passed") return `${colors.green("ok")} ${printable(text)}`
    const mark = verdict === "failed" ? colors.red("FAILED") : colors.yellow("skipped")
    return `${mark} ${printable(`${place}: ${text}${cause}`)}`
}

/** Turns events into lines. Unless verbose, it leaves out the routine: first starts, flash writes and rules that held. */
export class Timeline {
    private readonly started = new Set<string>()

    constructor(private readonly isVerbose = false) {}

    line(event: SimEvent): string | undefined {
        const text = this.describe(event)
        return text && stamped(event.t, text)
    }

    /** The line without its time. */
    describe(event: SimEvent): string | undefined {
        const { bold, cyan, dim, green, red, yellow } = colors
        const say = (color: (text: string) => string, text: string): string => color(printable(text))
        const routine = (text: string): string | undefined => (this.isVerbose ? say(dim, text) : undefined)
        switch (event.kind) {
            case "output":
                return say(bold, `${event.name} ${describeLevel(event.value)}`)
            case "decision":
                return say(dim, `  ${event.text}`)
            case "step":
                return say(cyan, `> ${describeAction(event)}`)
            case "boot":
                this.started.clear()
                return "boot"
            case "bootReason":
                return event.reason === "power" ? undefined : say(dim, `  after: ${event.reason}`)
            case "reset":
                return event.by === "brownout"
                    ? red("the supply dips, and the board resets")
                    : `the firmware ${event.by}s itself`
            case "warning":
                return say(yellow, `warning: ${event.text}`)
            case "learned":
                return say(dim, `learned: ${event.action}: ${event.text}`)
            case "panic":
                return say(
                    red,
                    `panic ${event.code}${event.text ? `: ${event.text}` : ""}${event.source ? ` (${event.source})` : ""}`,
                )
            case "start":
                if (this.started.has(event.name)) return say(green, `${event.name} restarted`)
                this.started.add(event.name)
                return routine(`${event.name} started`)
            case "exit":
                if (event.reason !== "crash") return say(dim, `${event.name} ended (${event.reason})`)
                return say(
                    red,
                    `${event.name} crashed${event.handling ? ` on ${event.handling}` : ""}: ${event.message}${event.source ? ` (${event.source})` : ""}`,
                )
            case "alert":
                return say(yellow, `ALERT ${event.name}: ${event.text}`)
            case "clear":
                return say(green, `alert cleared: ${event.name}`)
            case "refused":
                return say(red, `refused to start: ${event.text}`)
            case "log":
                return say(String, `log: ${event.text}`)
            case "network":
                return say(dim, `network ${event.status}${event.text ? `: ${event.text}` : ""}`)
            case "link":
                return say(yellow, `the link to the board is ${event.isUp ? "back" : "down"}`)
            case "flashWrite":
                return routine("flash written")
            case "check":
                return event.verdict === "passed" && event.text.startsWith("always: ")
                    ? routine(`ok ${event.text}`)
                    : describeCheck(event)
            case "note":
            case "summary":
                return undefined
        }
    }
}
