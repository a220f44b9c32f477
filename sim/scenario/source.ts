// A scenario's data, and the way back from a value in it to its line.
import { stripComments } from "jsonc-parser"
import { type Document, isAlias, isMap, isNode, isSeq, Lexer, LineCounter, Parser, parseDocument, visit } from "yaml"
import { InputError } from "../../support/input-error"
import { readDecoded } from "../../support/text"

export type Path = readonly PropertyKey[]

const LARGEST_FILE_BYTES = 4 * 2 ** 20
const DEEPEST_NESTING = 32
/** The YAML library's measure of how far aliases blow a document up. */
const MOST_ALIAS_USES = 10_000

export class Source {
    constructor(
        readonly file: string,
        readonly data: unknown,
        private readonly lineOf: (path: Path) => number | undefined = () => undefined,
        /** The legacy code page that the file was guessed to be in. */
        private readonly guessedEncoding?: string,
    ) {}

    /** What a person should know of how the file was read. */
    get notes(): string[] {
        return this.guessedEncoding ? [`${this.file}: ${doubtOf(this.guessedEncoding)}`] : []
    }

    /** `file:line` */
    place(path: Path): string {
        return [this.file, this.lineOf(path)].filter(Boolean).join(":")
    }

    error(path: Path, cause: string): InputError {
        // A name that was read in the wrong code page is a likely cause.
        const doubt = this.guessedEncoding ? ` (the file is ${doubtOf(this.guessedEncoding)})` : ""
        return new InputError(cause + doubt, { file: this.file, line: this.lineOf(path) })
    }
}

function doubtOf(encoding: string): string {
    return `not UTF-8, so read as ${encoding}; if letters look wrong, save it as UTF-8`
}

export function readSource(file: string): Source {
    const { text, encoding, isGuess } = readDecoded(file, { maxBytes: LARGEST_FILE_BYTES })
    return parseSource(text, file, isGuess ? encoding : undefined)
}

function parseSource(written: string, file: string, guessedEncoding?: string): Source {
    // Text copied from a web page is indented with no-break spaces.
    const text = withoutJsonComments(written.replaceAll("\u00a0", " "), file)
    const lineCounter = new LineCounter()
    const lineAt = (offset: number): number => lineCounter.linePos(offset).line
    const errorAt = (offset: number, cause: string): InputError => new InputError(cause, { file, line: lineAt(offset) })

    if (text.trimStart().startsWith("```")) {
        throw new InputError("remove the ``` lines around the scenario", { file, line: 1 })
    }
    checkNesting(text, file)
    const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: "error" })
    const [problem] = [...document.errors, ...document.warnings]
    if (problem?.code === "MULTIPLE_DOCS") throw errorAt(problem.pos[0], "a file holds one scenario; split it here")
    if (problem?.code === "DUPLICATE_KEY") {
        const key = /^[^:\n]*/.exec(text.slice(problem.pos[0], problem.pos[0] + 60))![0]
        throw errorAt(problem.pos[0], `"${key}" is given twice; keep one`)
    }
    if (problem) throw errorAt(problem.pos[0], `not valid YAML: ${problem.message}`)

    const anchors = new Map<string, unknown>()
    visit(document, {
        Value: (_, node) => void (node.anchor && anchors.set(node.anchor, node)),
        Alias(_, alias, ancestors) {
            const anchor = anchors.get(alias.source)
            if (!anchor) throw errorAt(alias.range![0], `no anchor "&${alias.source}" before this alias`)
            if (ancestors.some(ancestor => ancestor === anchor)) throw errorAt(alias.range![0], "an alias holds itself")
        },
        Pair(_, { key }) {
            if (isMap(key) || isSeq(key)) throw errorAt(key.range![0], "a key must be a name; check the brackets")
            if (isNode(key) && key.toString() === "__proto__") throw errorAt(key.range![0], 'no key "__proto__"')
        },
    })
    try {
        const data: unknown = document.toJS({ maxAliasCount: MOST_ALIAS_USES })
        return new Source(file, data, path => lineAt(offsetOf(document, path)), guessedEncoding)
    } catch (error) {
        const cause = error instanceof ReferenceError ? "its aliases expand too far" : (error as Error).message
        throw new InputError(`not usable YAML: ${cause}`, { file })
    }
}

/** Only from JSON: in YAML, two slashes may be part of a name. The lines stay in place. */
function withoutJsonComments(text: string, file: string): string {
    const isJson = /\.jsonc?$/i.test(file) || /^\s*(\/[/*]|\{\s*("|\/[/*]))/.test(text)
    return isJson ? stripComments(text, " ") : text
}

/** Before the document is composed, which recurses without a limit. */
function checkNesting(text: string, file: string): void {
    const parser = new Parser()
    for (const lexeme of new Lexer().lex(text)) {
        for (const token of parser.next(lexeme)) void token
        if (parser.stack.length > DEEPEST_NESTING) {
            const line = text.slice(0, parser.offset).split("\n").length
            throw new InputError(`nested more than ${DEEPEST_NESTING} levels deep`, { file, line })
        }
    }
}

/** Where the key or item at the path is written, or as much of the path as is written there. */
function offsetOf(document: Document, path: Path): number {
    let node: unknown = document.contents
    let offset = document.contents?.range?.[0] ?? 0
    for (const key of path) {
        if (isAlias(node)) break
        const pair = isMap(node) ? node.items.find(item => String(item.key) === String(key)) : undefined
        const item: unknown = isSeq(node) ? node.items[Number(key)] : pair?.key
        if (!isNode(item)) break
        offset = item.range![0]
        node = pair ? pair.value : item
    }
    return offset
}
