// Writes docs/reference/api.md from the doc comments of all that weensy exports: `npx tsx scripts/reference.ts`.
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import ts from "typescript"

const ROOT = fileURLToPath(new URL("..", import.meta.url))
export const REFERENCE_PAGE = "docs/reference/api.md"

/** A name that two of them export is listed under the first. */
const MODULES = [
    {
        name: "weensy/otp",
        file: "otp.ts",
        about: "Actors, supervisors and the rest of the toolkit. `weensy` exports these too.",
    },
    { name: "weensy", file: "src/index.ts", about: "What a firmware declares." },
    { name: "weensy/drivers", file: "drivers.ts", about: "What a wiring file connects the parts to." },
    { name: "weensy/net", file: "net.ts", about: "The network." },
    { name: "weensy/sim", file: "sim/index.ts", about: "Running a firmware from a test of your own, on Node." },
]

const OPENING = `# Every function and type

This page lists all that you can import, with the comment that your editor shows for it. It is for looking things up; the other
pages explain how the pieces go together. \`npx tsx scripts/reference.ts\` writes it from the source.
`

export interface Reference {
    text: string
    /** The exports that have no doc comment. */
    undocumented: string[]
}

function oneLine(text: string): string {
    return text
        .replace(/\/\*\*.*?\*\//gs, "")
        .replace(/\s+/g, " ")
        .replace(/([(<]) /g, "$1")
        .replace(/,? \)/g, ")")
        .replace(/,? >(?!\s*=)/g, ">")
        .replace("= | ", "= ")
        .trim()
}

/** Up to its body or its value, and without the words that only say how it is declared. */
function signatureOf(declaration: ts.Declaration): string {
    const { body, initializer } = declaration as ts.FunctionDeclaration & ts.PropertyDeclaration
    const length = ((body ?? initializer)?.getFullStart() ?? declaration.getEnd()) - declaration.getStart()
    return oneLine(declaration.getText().slice(0, length))
        .replace(/^((export|async|function|readonly|override|abstract|public) )+/, "")
        .replace(/ =$/, "")
        .replace(/\b_(?=\w+: )/g, "")
}

function isOffered(member: ts.Symbol): boolean {
    const [declaration] = member.declarations ?? []
    if (!declaration || member.name.startsWith("_") || member.name.startsWith("#")) return false
    const isHidden = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier
    const isOurs = !/node_modules|\.weensy/.test(declaration.getSourceFile().fileName.slice(ROOT.length))
    return isOurs && !isHidden && !ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === "internal")
}

export function reference(): Reference {
    const roots = MODULES.map(({ file }) => join(ROOT, file))
    const program = ts.createProgram(roots, {
        module: ts.ModuleKind.Preserve,
        target: ts.ScriptTarget.ES2022,
        types: [],
    })
    const checker = program.getTypeChecker()
    const commentOf = (symbol: ts.Symbol): string => ts.displayPartsToString(symbol.getDocumentationComment(checker))
    const listed = new Set<ts.Symbol>()
    const undocumented: string[] = []

    /** What it inherits from another export is listed there. */
    const membersOf = (symbol: ts.Symbol, exported: Set<ts.Declaration>): string[] => {
        const isOwn = ({ declarations = [] }: ts.Symbol): boolean => {
            const holder = declarations[0].parent as ts.Declaration
            return symbol.declarations!.includes(holder) || !exported.has(holder)
        }
        const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isOffered).filter(isOwn)
        return members.map(member =>
            [`- \`${signatureOf(member.declarations![0])}\``, oneLine(commentOf(member))].filter(Boolean).join(": "),
        )
    }

    const exportsOf = (root: string): [string, ts.Symbol][] =>
        checker
            .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(root)!)!)
            .map((each): [string, ts.Symbol] => [
                each.name,
                each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each,
            ])
            .sort(([one], [other]) => one.localeCompare(other, "en"))
    const exported = new Set(roots.flatMap(exportsOf).flatMap(([, symbol]) => symbol.declarations ?? []))

    const inheritance = (symbol: ts.Symbol): string => {
        const holders = checker
            .getDeclaredTypeOfSymbol(symbol)
            .getProperties()
            .filter(isOffered)
            .map(member => member.declarations![0].parent as ts.ClassDeclaration)
            .filter(holder => exported.has(holder) && !symbol.declarations!.includes(holder))
        const names = [...new Set(holders.map(holder => `\`${holder.name!.text}\``))]
        return names.length > 0 ? `It also has the members of ${new Intl.ListFormat("en-GB").format(names)}.` : ""
    }

    const entry = (name: string, symbol: ts.Symbol): string => {
        const comment = commentOf(symbol)
        if (!comment) undocumented.push(name)
        const hasMembers = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)
        // A function may be exported under another name than its own.
        const shape = hasMembers ? "" : `\`${signatureOf(symbol.declarations![0]).replace(symbol.name, name)}\``
        const members = hasMembers ? membersOf(symbol, exported).join("\n") : ""
        return [`### ${name}`, shape, comment, hasMembers && inheritance(symbol), members].filter(Boolean).join("\n\n")
    }

    const sections = MODULES.map(({ name, about }, index) => {
        const fresh = exportsOf(roots[index]).filter(([, symbol]) => !listed.has(symbol) && listed.add(symbol))
        return [`## \`${name}\``, about, ...fresh.map(([each, symbol]) => entry(each, symbol))].join("\n\n")
    })
    const [toolkit, library, ...rest] = sections
    return { text: `${OPENING}\n${[library, ...rest, toolkit].join("\n\n")}\n`, undocumented }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(join(ROOT, REFERENCE_PAGE), reference().text)
