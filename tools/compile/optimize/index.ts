// Makes a compiled program small, and keeps its meaning. docs/performance.md lists the passes.
import { type Code, isPrivate, type Routine, type Variable, walk } from "../bytecode/code"
import { decode } from "../bytecode/decode"
import { encode } from "../bytecode/encode"
import { reachableRoutines, statementsOf } from "../bytecode/flow"
import { type StockDebug, StockSources } from "../bytecode/stock-sources"
import { shortenArrayLiterals } from "./array-literals"
import { bundleFunctions } from "./bundles"
import { assignDefaultsFirst } from "./defaults"
import { callDirectly } from "./direct-calls"
import { dropUnreadFields, foldUnwrittenFields } from "./fields"
import { inline } from "./inline"
import { inlineCalls } from "./inlining"
import { clearLeftovers } from "./leftovers"
import { type Answers, applyAnswers } from "./manifest"
import { mergeTails } from "./merge-tails"
import { trimCalls } from "./parameters"
import { dissolveClasses } from "./plain-classes"
import { fetchPrototypesOnce } from "./prototypes"
import { readFromRegister, useNullishJumps } from "./result-register"
import { analyse, simplify } from "./simplify"
import { allocateSlots } from "./slots"
import { Survey } from "./survey"
import { dropUnused } from "./unused"
import { settleVariables } from "./variables"

/** It adds to `changed` the functions that must be simplified again. */
type Pass = (survey: Survey, changed: Set<Routine>) => void

/** The passes in one list share a survey, so those that move statements come last. */
const SHEDDING: Pass[] = [settleVariables, dropUnreadFields, dropUnused, foldUnwrittenFields]
const CALLS: Pass[][] = [[callDirectly], [trimCalls], [dissolveClasses]]
/** A program with fewer has room to spare, and keeps its speed. */
const CROWDED_FUNCTIONS = 200
const MOST_INLINING_ROUNDS = 2
const NO_ANSWERS: Answers = { results: new Map(), absentOptions: [] }

export interface Effort {
    /** Only leaves out what is not used and shortens the rest: every function and call stays as it was written. */
    keepsCalls?: boolean
    /** The number of functions from which speed is traded for room. */
    crowdedFrom?: number
    answers?: Answers
}

function shrink(code: Code, keepsCalls: boolean): Survey {
    let survey = new Survey(code)
    const run = (passes: Pass[], changed = new Set<Routine>()): boolean => {
        for (const pass of passes) pass(survey, changed)
        for (const routine of changed) simplify(routine, survey)
        if (changed.size > 0) survey = new Survey(code)
        return changed.size > 0
    }
    run([settleVariables, dropUnused], new Set(survey.routines.keys()))
    if (keepsCalls) {
        while (run(SHEDDING));
        return survey
    }
    for (let round = 0; ; round++) {
        while (run(SHEDDING) || CALLS.filter(passes => run(passes)).length > 0);
        if (round === MOST_INLINING_ROUNDS || !inlineCalls(survey)) return survey
        survey = new Survey(code)
    }
}

function tradeTimeForRoom(survey: Survey): void {
    const changed = new Set<Routine>()
    shortenArrayLiterals(survey, changed)
    for (const routine of changed) analyse(routine)
    bundleFunctions(survey)
}

function inlineSetup({ main, setup }: Code, survey: Survey): void {
    fetchPrototypesOnce(setup)
    simplify(setup, survey)
    inline(
        main,
        statementsOf(main).find(({ args }) => args[0]?.routine === setup)!,
        setup,
    )
    simplify(main, survey)
}

function fitToMachine(code: Code): void {
    const routines = reachableRoutines(code.main)
    const shared = new Set<Variable>()
    const note = ({ variable }: { variable?: Variable }): void => {
        if (variable?.owner && !isPrivate(variable)) shared.add(variable)
    }
    for (const statement of [...routines.values()].flat()) {
        note(statement)
        walk(statement, note)
    }
    for (const routine of routines.keys()) {
        allocateSlots(
            routine,
            [...shared].filter(({ owner }) => owner === routine),
        )
        clearLeftovers(routine)
        assignDefaultsFirst(routine)
        useNullishJumps(routine)
        readFromRegister(routine)
        mergeTails(routine)
    }
}

/** Throws UnknownShape for bytecode that it cannot be sure of. */
export function optimize(
    bytecode: Uint8Array,
    debug: StockDebug,
    { keepsCalls = false, crowdedFrom = CROWDED_FUNCTIONS, answers = NO_ANSWERS }: Effort = {},
): ReturnType<typeof encode> {
    const code = decode(bytecode, new StockSources(debug))
    applyAnswers(code, answers)
    const survey = shrink(code, keepsCalls)
    if (!keepsCalls && survey.routines.size >= crowdedFrom) tradeTimeForRoom(survey)
    inlineSetup(code, survey)
    fitToMachine(code)
    return encode(code)
}
