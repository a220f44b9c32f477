// Says for each opcode where it was written, and through which inlined calls it came there.
import type { ProgramDebug } from "../program"
import type { Instruction } from "./assemble"
import type { Place, Routine } from "./code"

type SourceMap = Required<Pick<ProgramDebug, "functions" | "srcmap" | "inlinedCalls">>

function callersOf({ caller }: Place): number[] {
    return caller ? [caller.position, ...callersOf(caller)] : []
}

/** `starts` has each function's first program counter, and then the end of the last. */
export function mapSources(
    assembled: { routine: Routine; instructions: Instruction[] }[],
    starts: number[],
): SourceMap {
    const functions: SourceMap["functions"] = assembled.map(({ routine }, index) => ({
        name: routine.name,
        startpc: starts[index],
        size: starts[index + 1] - starts[index],
    }))
    const map: SourceMap = { functions, srcmap: [], inlinedCalls: [] }
    const listed = new Set(assembled.map(({ routine }) => routine))
    let last: { pc: number; place?: Place } = { pc: 0 }
    assembled.forEach(({ instructions }, index) => {
        for (const { offset, place } of instructions) {
            if (place === last.place) continue
            const pc = starts[index] + offset
            map.srcmap.push(place.position - (last.place?.position ?? 0), 0, pc - last.pc)
            if (place.caller !== last.place?.caller) map.inlinedCalls.push([pc, ...callersOf(place)])
            for (let each: Place | undefined = place; each; each = each.caller) {
                if (!listed.has(each.routine)) functions.push({ name: each.routine.name, startpc: pc, size: 0 })
                listed.add(each.routine)
            }
            last = { pc, place }
        }
    })
    return map
}
