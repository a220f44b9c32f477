import type { Action } from "./action"
import type { Summary } from "./summary"

/** How a check, or a whole scenario, has ended. */
export type Verdict = "passed" | "failed" | "skipped"

/** What happens in a run. docs/scenarios.md describes each kind. */
export type Happening =
    | { kind: "output"; name: string; value: number }
    | { kind: "boot" }
    | { kind: "bootReason"; reason: string; isSafeMode: boolean }
    | { kind: "panic"; code: number; text?: string; source?: string }
    | { kind: "reset"; by: "restart" | "reboot" | "brownout" }
    | { kind: "start"; name: string; parent?: string }
    | { kind: "exit"; name: string; reason: string; message?: string; source?: string; handling?: string }
    | { kind: "alert"; name: string; text: string }
    | { kind: "clear"; name: string }
    | { kind: "flashWrite" }
    | { kind: "decision"; text: string }
    | { kind: "log" | "note" | "refused" | "warning"; text: string }
    | { kind: "learned"; action: string; need: string; text: string }
    | { kind: "network"; status: string; text?: string }
    | { kind: "link"; isUp: boolean }
    | ({ kind: "step" } & Action)
    /** `place` is the scenario's file and line. */
    | { kind: "check"; verdict: Verdict; text: string; place: string; detail?: string }
    | ({ kind: "summary" } & Summary)

/** Something that has happened in a simulation. `t` is whole milliseconds since it began. */
export type SimEvent = { t: number } & Happening

export type EventOf<Kind extends SimEvent["kind"]> = SimEvent & { kind: Kind }
