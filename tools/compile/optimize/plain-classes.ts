// A class of the library that has lost all its methods, and has no relatives, only makes plain objects. Its constructor
// becomes a function like any other, which can be inlined.
import { isUndefined, load, type Routine, Statement } from "../bytecode/code"
import { isCallee, type Survey } from "./survey"

export function dissolveClasses(survey: Survey, changed: Set<Routine>): void {
    if (survey.reads.has("constructor")) return
    const needed = new Set([
        ...survey.members.map(({ owner }) => owner),
        ...survey.members.map(({ base }) => base),
        ...survey.instanceTests.map(({ node }) => node.routine),
    ])
    for (const [routine, uses] of survey.references) {
        if (!routine.isConstructor || !routine.isLibrary || needed.has(routine) || !uses.every(isCallee)) continue
        const returns = survey.routines.get(routine)!.filter(({ op }) => op === "return")
        if (!returns.every(({ args }) => isUndefined(args[0]))) continue

        const self = routine.parameters.shift()!
        for (const { args, place } of returns) args[0] = load(self, place)
        const making = new Statement("alloc_map", [], routine.entry.place)
        making.variable = self
        making.next = routine.entry
        Object.assign(routine, { entry: making, self: undefined, isConstructor: false, takesThis: false })
        changed.add(routine)
    }
}
