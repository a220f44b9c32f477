// Two rules for eslint: imports point down the layers, and never come back to where they began.
import { existsSync, readFileSync } from "node:fs"
import { dirname, join, relative, resolve } from "node:path"
import { fileURLToPath } from "node:url"
import ts from "typescript"

const ROOT = resolve(dirname(fileURLToPath(import.meta.url)), "..")

function fromRoot(file) {
    return relative(ROOT, file).replaceAll("\\", "/")
}

/** Undefined for a package. */
function resolveImport(importer, specifier) {
    if (!specifier.startsWith(".")) return undefined
    const path = resolve(dirname(importer), specifier)
    return [`${path}.ts`, join(path, "index.ts"), path].find(file => /\.[jt]s$/.test(file) && existsSync(file))
}

/** Calls `check` for each import or re-export of one of the project's own files. */
function onImport(context, check) {
    const visit = node => {
        const file = typeof node.source?.value === "string" && resolveImport(context.filename, node.source.value)
        if (file) check(node, file)
    }
    return {
        ImportDeclaration: visit,
        ImportExpression: visit,
        ExportNamedDeclaration: visit,
        ExportAllDeclaration: visit,
    }
}

/** Its option gives, for each folder, the other folders that it may import. */
const layers = {
    meta: { schema: [{ type: "object" }] },
    create(context) {
        const [allowed] = context.options
        const layerOf = file => Object.keys(allowed).find(folder => fromRoot(file).startsWith(folder))
        const own = layerOf(context.filename)
        return onImport(context, (node, file) => {
            const other = layerOf(file)
            if (!own || other === own || allowed[own].includes(other)) return
            const choices = allowed[own].join(", ") || "nothing else"
            context.report({ node, message: `${own} may not import ${fromRoot(file)}; it builds on ${choices}` })
        })
    },
}

const knownImports = new Map()

/** What loading the file loads. An `import type` leaves nothing at run time, and so cannot close a circle. */
function importsOf(file) {
    if (!knownImports.has(file)) {
        const { statements } = ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest)
        const loaded = statements.filter(
            each => each.moduleSpecifier && !each.isTypeOnly && !each.importClause?.isTypeOnly,
        )
        knownImports.set(
            file,
            loaded.flatMap(each => resolveImport(file, each.moduleSpecifier.text) ?? []),
        )
    }
    return knownImports.get(file)
}

/** The shortest chain of imports, if there is one. */
function chainBetween(first, last) {
    const chains = new Map([[first, [first]]])
    for (const [file, chain] of chains) {
        if (file === last) return chain
        for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next])
    }
    return undefined
}

const noCircles = {
    meta: { schema: [] },
    create(context) {
        return onImport(context, (node, file) => {
            if (node.type === "ImportExpression" || (node.importKind ?? node.exportKind) === "type") return
            const chain = chainBetween(file, context.filename)
            if (chain) context.report({ node, message: `a circle of imports: ${chain.map(fromRoot).join(" → ")}` })
        })
    },
}

export default { rules: { layers, "no-circles": noCircles } }
