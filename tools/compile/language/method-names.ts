// The passes know a method only by its name, so `sensor.value()` would keep every `value` of the program, and none
// could be called directly. Where the types show which of the library's methods a call can reach, those methods and
// calls get a name of their own, such as `Sensor.value`.
import type TS from "typescript"
import { isUsers, libraryPath } from "./files"
import { type Holder, MethodUses } from "./method-uses"
import { walkReachable } from "./reachable"
import { keptForLibrary } from "./remembered"
import { stock, type StockEmitter } from "./stock"
import { alternatives, bare, isKind } from "./syntax"

/** Declarations and accesses that must have the same name. */
class Families {
    private readonly families = new Map<TS.Node, Set<TS.Node>>()

    join(nodes: TS.Node[]): void {
        const family = new Set(nodes.flatMap(node => [...(this.families.get(node) ?? [node])]))
        for (const node of family) this.families.set(node, family)
    }

    all(): TS.Node[][] {
        return Array.from(new Set(this.families.values()), family => [...family])
    }
}

function isLibraryMethod(node: TS.Node): node is TS.MethodDeclaration & { name: TS.Identifier } {
    const { ts } = stock()
    if (!ts.isMethodDeclaration(node) || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static) return false
    return ts.isIdentifier(node.name) && libraryPath(node.getSourceFile().fileName) !== undefined
}

function isPublic(declaration: TS.Declaration): boolean {
    const { ts } = stock()
    return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) === 0
}

function isLibraryClassOrPrimitive(type: TS.Type): boolean {
    const declaration = type.symbol?.valueDeclaration
    if (declaration && stock().ts.isClassDeclaration(declaration)) return !isUsers(declaration)
    return !isKind(type, "Object", "Intersection", "NonPrimitive")
}

/** For each thing that the object may be, the names that whatever passes for it must have. */
const demandsOf = keptForLibrary(({ checker }: StockEmitter, object): string[][] => {
    const { Optional } = stock().ts.SymbolFlags
    return alternatives(checker, checker.getTypeAtLocation(object)).map(type => {
        // A user's code can add any property to an object, and then pass it as any type of its own.
        const isOpen = isUsers(object) && !isLibraryClassOrPrimitive(type)
        if (isOpen || isKind(type, "Any", "Unknown", "Never", "Instantiable")) return []
        const properties = checker.getApparentType(type).getProperties()
        return properties.flatMap(({ name, flags }) => (flags & Optional || name === "constructor" ? [] : name))
    })
})

/** Goes by the names of the properties alone, as the compiler's own test refuses a class whose types are left open. */
function mayPassFor(emitter: StockEmitter, holder: Holder, object: TS.Node): boolean {
    return demandsOf(emitter, object).some(names => names.every(name => holder.has(name)))
}

/** For an access that TypeScript cannot resolve, as on `any`, its name stands for the unknown declaration. */
function declarationsReached(
    emitter: StockEmitter,
    { holders }: MethodUses,
    access: TS.PropertyAccessExpression,
): TS.Node[] {
    const { expression, name } = access
    const reached = holders.flatMap(holder => {
        const declarations = holder.get(name.text)
        const isPossible =
            declarations && [expression, bare(expression)].some(each => mayPassFor(emitter, holder, each))
        return isPossible ? declarations : []
    })
    return [...(emitter.getSymAtLocation(access)?.declarations ?? [name]), ...reached]
}

/** By the identifier in the source. */
function ownMethodNames(emitter: StockEmitter, program: TS.Program): Map<TS.Node, string> {
    const { ts } = stock()
    const nodes: TS.Node[] = []
    const files = program.getSourceFiles().filter(file => !file.isDeclarationFile)
    walkReachable(emitter, files, node => nodes.push(node))
    const methods = nodes.filter(isLibraryMethod)
    const uses = new MethodUses(emitter, new Set(methods.map(({ name }) => name.text)))
    for (const node of nodes) uses.note(node)

    const families = new Families()
    for (const { name } of methods) families.join(emitter.getSymAtLocation(name)!.declarations!)
    for (const access of uses.accesses) families.join([access, ...declarationsReached(emitter, uses, access)])
    const fetched = uses.holders.filter(holder => uses.keyed.some(object => mayPassFor(emitter, holder, object)))
    const fetchable = new Set<TS.Node>(fetched.flatMap(holder => [...holder.values()].flat().filter(isPublic)))

    const names = new Map<TS.Node, string>()
    const taken = new Set<string>()
    for (const family of families.all()) {
        const declarations = family.filter(node => !ts.isPropertyAccessExpression(node))
        if (!declarations.every(isLibraryMethod) || declarations.some(each => fetchable.has(each))) continue
        const [{ name, parent }] = declarations
        if (uses.loose.has(name.text)) continue
        let ownName = `${(parent as TS.ClassDeclaration).name?.text}.${name.text}`
        while (taken.has(ownName)) ownName += "'"
        taken.add(ownName)
        for (const node of family) names.set((node as TS.NamedDeclaration).name!, ownName)
    }
    return names
}

export function withOwnMethodNames(Base: typeof StockEmitter): typeof StockEmitter {
    return class extends Base {
        private ownNames?: Map<TS.Node, string>

        override emitProgram(program: TS.Program): void {
            if (this.numErrors === 0) this.ownNames = ownMethodNames(this, program)
            super.emitProgram(program)
        }

        override forceName(name: TS.Node): string {
            return this.ownNames?.get(name) ?? super.forceName(name)
        }
    }
}
