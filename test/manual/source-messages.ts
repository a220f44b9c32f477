// Finds the messages that docs/reference/messages.md must list, by the calls and functions that they pass through.
import { readdirSync } from "node:fs"
import { join } from "node:path"
import ts from "typescript"
import { packageRoot } from "../../tools/compile/compile"
import { read } from "./manual"
import { calleeOf, functionName, GAP, nodesOf, resultsOf, textsOf, wordsIn } from "./source-texts"

interface Kind {
    /** Folders and files. */
    places: string[]
    except?: string
    /** For each function or class that takes a message, the index of that argument. */
    takers?: Record<string, number>
    /** The functions whose result is a message, and the constants that hold one. */
    givers?: RegExp
    /** The field of an object that holds a message. */
    field?: string
}

const REFUSALS = { InputError: 0, CompileError: 0, OutOfMemory: 0, NoBoardError: 0, NoLinkError: 0, TooSlowError: 0 }

export const KINDS: Record<string, Kind> = {
    alerts: { places: ["src"], takers: { raiseAlert: 1, repeatAlert: 1, markStuckOn: 0, listener: 1 } },
    holds: { places: ["src/parts"], except: "src/parts/rule.ts", givers: /^describe(Block)?$/ },
    drivers: { places: ["src/drivers"], takers: { fail: -1, Error: 0 }, givers: /^LOST_TIME$/ },
    broker: { places: ["src/net/mqtt/connection.ts"], takers: { drop: 0 } },
    // What src/testing refuses is a command of the simulator's, which no user writes.
    declarations: { places: ["src"], except: "src/testing/", takers: { demand: 2, StartError: 0 } },
    commands: {
        places: ["src/parts", "src/psi", "src/clock", "src/net/home-assistant"],
        takers: { RangeError: 0 },
        givers: /^(set([A-Z]\w*)?|change|obey|boost|passOn|unreadable|\w+Problem)$/,
    },
    wiring: { places: ["tools/boards"], takers: { ...REFUSALS, about: 1 }, field: "text" },
    trial: { places: ["sim/trial"], takers: REFUSALS, givers: /^(heapAdvice|overrunsOf|over)$/, field: "text" },
    compiler: {
        places: ["tools/compile"],
        takers: { ...REFUSALS, reportError: 1 },
        givers: /^(tooLarge|lacks|missingMethod|inheritedStatic|\w+Warning)$/,
    },
    project: { places: ["tools/project"], takers: { ...REFUSALS, fail: -1, refuse: -1, errorAt: -1 } },
    flashing: {
        places: ["cli/flash.ts", "cli/optional.ts", "tools/flash", "tools/serial", "tools/update"],
        takers: { ...REFUSALS, ProgramErasedError: 0, Setback: 0, fail: -1 },
        givers: /^(describeBoard|missingPackageAdvice)$/,
    },
}

function filesIn(place: string): string[] {
    if (place.endsWith(".ts")) return [place]
    return readdirSync(join(packageRoot, place), { recursive: true, encoding: "utf8" })
        .map(file => join(place, file))
        .filter(file => file.endsWith(".ts"))
}

function messagesAt(node: ts.Node, { takers = {}, givers, field }: Kind): ts.Expression[] {
    if ((ts.isCallExpression(node) || ts.isNewExpression(node)) && Object.hasOwn(takers, calleeOf(node))) {
        return [node.arguments?.at(takers[calleeOf(node)]) ?? []].flat()
    }
    if (ts.isPropertyAssignment(node) && node.name.getText() === field) return [node.initializer]
    if (ts.isShorthandPropertyAssignment(node) && node.name.text === field) return [node.name]
    if (ts.isVariableDeclaration(node) && node.initializer && ts.isStringLiteral(node.initializer)) {
        return givers?.test(node.name.getText()) ? [node.initializer] : []
    }
    return givers?.test(functionName(node) ?? "") ? resultsOf(node) : []
}

const CHIP_NAME = /^[A-Z\d]{4,}: /

/** From its first word after any name, and on one line, with one gap for several in a row. */
export function plain(text: string): string {
    return text
        .replace(/\s+/g, " ")
        .replace(CHIP_NAME, "")
        .replace(new RegExp(`${GAP}( ?${GAP})+`, "g"), GAP)
        .replace(new RegExp(`^[${GAP}:;,. ]+`), "")
        .trim()
}

export function sourceMessages() {
    return Object.entries(KINDS).flatMap(([name, kind]) =>
        kind.places
            .flatMap(filesIn)
            .filter(file => !kind.except || !file.startsWith(kind.except))
            .flatMap(file =>
                nodesOf(ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest, true))
                    .flatMap(node => messagesAt(node, kind))
                    .flatMap(expression => textsOf(expression))
                    .filter(text => wordsIn(text) > 0)
                    .map(text => ({ kind: name, file, text: plain(text) })),
            ),
    )
}
