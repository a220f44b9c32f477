// Where two paths end in the same statements, one copy serves both.
import { isSame, type Place, type Routine, type Statement } from "../bytecode/code"
import { addTo, isHandler, trace } from "../bytecode/flow"
import { mayThrow } from "./effects"

/** The place that a crash is reported at. */
function usersPlace(place: Place | undefined): number | undefined {
    return place?.isLibrary ? usersPlace(place.caller) : place?.position
}

function canReportAlike(one: Statement, other: Statement): boolean {
    const cannotFail = (one.op === "return" || one.op === "store") && !mayThrow(one) && !mayThrow(other)
    return (
        cannotFail ||
        (one.place.isLibrary && other.place.isLibrary && usersPlace(one.place) === usersPlace(other.place))
    )
}

function isTwin(one: Statement, other: Statement): boolean {
    return (
        one.target === other.target && one.handler === other.handler && isSame(one, other) && canReportAlike(one, other)
    )
}

export function mergeTails(routine: Routine): void {
    const kept = new Map<Statement | undefined, Statement[]>()
    const merged = new Map<Statement | undefined, Statement>()
    for (const statement of trace(routine).reverse()) {
        statement.next = merged.get(statement.next) ?? statement.next
        statement.target = merged.get(statement.target) ?? statement.target
        if (isHandler(statement) || statement.op === "skip" || statement.op === "try") continue
        const twin = kept.get(statement.next)?.find(other => isTwin(statement, other))
        if (twin) {
            merged.set(statement, twin)
            statement.become("skip")
            statement.next = twin
        } else {
            addTo(kept, statement.next, statement)
        }
    }
}
