// What each step of `weensy check` works with.
import type { Connection, Wiring } from "../boards/wiring"
import type { CheckedBoard } from "./checked-board"
import type { Results } from "./results"

/** One look at the board while a person does something. */
export interface Glance<Found> {
    /** Shown live. */
    text: string
    /** Ends the wait. */
    found?: Found
}

/** The person at the board. */
export interface Person {
    tell(text: string): void
    /** `startsAtNo` is for a question that must not be passed by a hasty Enter. */
    confirm(question: string, options?: { yes?: string; no?: string; startsAtNo?: boolean }): Promise<boolean>
    choose<Choice>(question: string, choices: [label: string, choice: Choice][]): Promise<Choice>
    /** `problemWith` gives the reason to ask again, if there is one. */
    number(question: string, problemWith: (value: number) => string | undefined): Promise<number>
    /** Asks for something to be done, and looks again and again. Undefined if the person gives up first. */
    watch<Found>(request: string, look: () => Promise<Glance<Found>>): Promise<Found | undefined>
}

/** In a rehearsal: what does to the simulated parts what the person is asked to do, and says what there is to see. */
export interface Hands {
    /** Warms, trips or presses the part that has this name on its label. */
    take(part: string): void
    letGo(part: string): void
    /** Puts a probe where its true value is this. */
    dip(part: string, value: number): void
    /** From here on, a relay that clicks is noticed. */
    listenToRelays(): void
    lookAtRelays(): string
}

export interface Walk {
    wiring: Wiring
    board: CheckedBoard
    person: Person
    results: Results
    hands?: Hands
}

/** Undefined for a part with a driver of the user's own. */
export function connectionOf({ connections }: Wiring, part: string): Connection | undefined {
    return connections.find(each => each.part === part || each.otherParts.includes(part))
}

export function isAnalog(connection?: Connection): boolean {
    return ["analogIn", "ntc", "ADS1115"].includes(connection?.driver ?? "")
}

/** With about four digits. */
export function shown(value: number): string {
    return String(Number(value.toPrecision(4)))
}
