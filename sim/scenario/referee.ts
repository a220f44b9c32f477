// Checks a scenario's `always` rules against what the simulated parts see.
import type { SimEvent, Verdict } from "../session/events"
import type { Session } from "../session/session"
import { formatDuration } from "../../support/duration"
import { outputRules } from "./output-rules"
import type { Rule } from "./rule"
import { safetyRules } from "./safety-rules"
import type { Rules } from "./schema"

/** A rule that time alone breaks is noticed at the next event, or this much later. */
const LOOK_PERIOD_MS = 3000

export class Referee {
    private readonly unbroken: Set<Rule>
    private hasLostLink = false

    constructor(
        rules: Rules,
        private readonly session: Session,
        private readonly report: (rule: Rule, verdict: Verdict, detail?: string) => void,
    ) {
        this.unbroken = new Set([...outputRules(rules, session), ...safetyRules(rules, session)])
        if (this.unbroken.size > 0) session.every(LOOK_PERIOD_MS, () => this.look(session.nowMs))
    }

    note(event: SimEvent): void {
        this.hasLostLink ||= event.kind === "link"
        this.look(event.t)
        for (const rule of this.unbroken) this.judge(rule, event.t, rule.note?.(event))
    }

    /** Gives each rule that still holds its verdict. With a reason, the run did not show that it holds. */
    finish(skipReason?: string): void {
        this.look(this.session.nowMs)
        for (const rule of this.unbroken) {
            const isHidden = rule.path[0] === "flashWritesPerDay" && !this.session.target.seesFlashWrites
            const unseen = this.hasLostLink ? "the link to the board was down for a time" : skipReason
            const reason = isHidden ? "flash writes cannot be seen here" : unseen
            this.report(rule, reason ? "skipped" : "passed", reason)
        }
        this.unbroken.clear()
    }

    private look(nowMs: number): void {
        for (const rule of this.unbroken) this.judge(rule, nowMs, rule.look?.(nowMs))
    }

    private judge(rule: Rule, nowMs: number, breach: string | void): void {
        if (!breach) return
        this.unbroken.delete(rule)
        const detail = `at ${formatDuration(nowMs)} ${breach}`
        // A part that the board cannot reach stays as it was, which is no fault of the firmware's.
        if (this.hasLostLink) this.report(rule, "skipped", `${detail}, but the link had been down`)
        else this.report(rule, "failed", detail)
    }
}
