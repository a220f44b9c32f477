// The passes that look at one function, run until they find nothing more.
import type { Routine, Statement } from "../bytecode/code"
import { trace, trackLiveness } from "../bytecode/flow"
import { dropDeadCode } from "./dead-code"
import { propagate } from "./propagate"
import { splitVariables } from "./split-variables"
import type { Survey } from "./survey"
import { pullUpUses, sinkTemporaries } from "./temporaries"

const MOST_ROUNDS = 12

export function analyse(routine: Routine): Statement[] {
    const statements = trace(routine)
    trackLiveness(statements)
    return statements
}

export function simplify(routine: Routine, survey: Survey): void {
    let statements = analyse(routine)
    let hasChanged = true
    const run = (hasPassChanged: boolean): void => {
        if (hasPassChanged) statements = analyse(routine)
        hasChanged ||= hasPassChanged
    }
    for (let round = 0; hasChanged && round < MOST_ROUNDS; round++) {
        hasChanged = false
        splitVariables(routine, statements)
        run(propagate(routine, statements))
        run(dropDeadCode(statements))
        run(pullUpUses(statements))
        run(sinkTemporaries(routine, statements, survey))
    }
}
