// Finds what `@manifest` tags. It leaves nothing out itself, as the manifest is taken from the program that this makes.
import type TS from "typescript"
import { type OpenQuestions, OPTION_MARK, type Question } from "../manifest"
import { isUsers } from "./files"
import { helperIndex } from "./helpers"
import { type Procedure, stock, type StockEmitter } from "./stock"
import { hasTag, isAssigned, isKind, walk } from "./syntax"

/** Users' libraries may still have the earlier two. */
const FUNCTION_TAGS = ["manifest", "baked", "desktopOnly"]
const WRONG_TAG =
    "@manifest is for a function that returns nothing, or a top-level one that takes nothing and returns a string or a boolean, or turns an index into a string"

function kindOf({ checker }: StockEmitter, declaration: TS.FunctionLikeDeclaration): Question["kind"] | undefined {
    const { ts } = stock()
    const result = checker.getSignatureFromDeclaration(declaration)!.getReturnType()
    if (/^(void|Promise<void>|never)$/.test(checker.typeToString(result))) return "check"
    if (!ts.isFunctionDeclaration(declaration) || !ts.isSourceFile(declaration.parent)) return undefined
    const { parameters } = declaration
    if (parameters.length === 0) return isKind(result, "StringLike", "BooleanLike") ? "value" : undefined
    const takesIndex = parameters.length === 1 && isKind(checker.getTypeAtLocation(parameters[0]), "Number")
    return takesIndex && isKind(result, "StringLike") ? "list" : undefined
}

/** Every name, and every word of every string, in the user's files. */
function wordsOf(files: TS.SourceFile[]): Set<string> {
    const words = new Set<string>()
    for (const file of files) {
        file.forEachChild(statement =>
            walk(statement, node => (node as TS.Identifier).text?.match(/\w+/g)?.forEach(word => words.add(word))),
        )
    }
    return words
}

/** The optional properties of the library's `@manifest` interfaces. */
function optionsOf(files: TS.SourceFile[]): TS.TypeElement[] {
    const { ts } = stock()
    return files
        .flatMap(file => file.statements.filter(ts.isInterfaceDeclaration))
        .flatMap(each => (hasTag(each, "manifest") ? each.members.filter(member => member.questionToken) : []))
}

export declare class MarkingEmitter extends StockEmitter {
    readonly open: OpenQuestions
}

export function withManifestMarks(Base: typeof StockEmitter): typeof MarkingEmitter {
    const { ts, Op, literal } = stock()
    return class extends Base {
        readonly open: OpenQuestions = { questions: [], options: [] }

        private options = new Set<TS.Declaration>()
        private unspelled = new Set<string>()
        private readonly asked: Procedure[] = []
        private listing?: Procedure

        override emitProgram(program: TS.Program): void {
            const files = program.getSourceFiles().filter(file => !file.isDeclarationFile)
            const spelled = wordsOf(files.filter(isUsers))
            const options = optionsOf(files.filter(file => !isUsers(file)))
            this.options = new Set(options)
            this.unspelled = new Set(options.map(({ name }) => name!.getText()).filter(name => !spelled.has(name)))
            super.emitProgram(program)
        }

        override emitFunctionBody(declaration: TS.FunctionLikeDeclaration, procedure: Procedure): void {
            if (hasTag(declaration, "questions") && !isUsers(declaration)) return void (this.listing = procedure)
            if (FUNCTION_TAGS.some(tag => hasTag(declaration, tag))) this.noteQuestion(declaration, procedure)
            super.emitFunctionBody(declaration, procedure)
        }

        /** Only now are all the questions known, so the function that lists them is written last. */
        override emitProtoAssigns(): void {
            super.emitProtoAssigns()
            const { listing } = this
            if (!listing) return
            this.withProcedure(listing, writer => {
                writer.emitStmt(Op.STMT1_ALLOC_ARRAY, literal(this.asked.length))
                const list = writer.cacheValue(this.retVal(), true)
                this.asked.forEach((question, index) =>
                    writer.emitStmt(Op.STMT3_INDEX_SET, list.emit(), literal(index), question.reference(writer)),
                )
                writer.emitStmt(Op.STMT1_RETURN, list.finalEmit())
                this.finalizeProc(listing)
            })
        }

        override forceName(name: TS.Node): string {
            const { parent } = name
            const text = super.forceName(name)
            const isRead = ts.isPropertyAccessExpression(parent) && parent.name === name && !isAssigned(parent)
            return isRead ? this.marked(text, name, () => this.getSymAtLocation(parent)) : text
        }

        override getPropName(name: TS.Node): string {
            const { parent } = name
            const text = super.getPropName(name)
            if (!ts.isBindingElement(parent)) return text
            return this.marked(text, name, () => this.checker.getTypeAtLocation(parent.parent).getProperty(text))
        }

        private marked(text: string, name: TS.Node, property: () => TS.Symbol | undefined): string {
            if (!this.unspelled.has(text) || isUsers(name)) return text
            if (!property()?.declarations?.every(each => this.options.has(each))) return text
            if (!this.open.options.includes(text)) this.open.options.push(text)
            return OPTION_MARK + text
        }

        private noteQuestion(declaration: TS.FunctionLikeDeclaration, procedure: Procedure): void {
            const kind = kindOf(this, declaration)
            if (!kind) return void this.reportError(declaration, WRONG_TAG)
            const key = `${declaration.name?.getText()}() in ${this.relativePath(declaration.getSourceFile().fileName)}`
            this.open.questions.push({ key, kind, index: procedure.index })
            if (kind !== "check") this.asked.push(procedure)
            if (kind === "list") this.open.listReader = helperIndex(this, "listItem")
        }
    }
}
