import { existsSync } from "node:fs"
import { dirname, join } from "node:path"
import { expect, test } from "vitest"
import { packageRoot } from "../../tools/compile/compile"
import { blocksOf, linesOf, pages, read } from "./manual"

const linksOf = (page: string) =>
    [...read(page).matchAll(/\]\(([\w./-]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
        target: path ? join(dirname(page), path) : page,
        anchor,
    }))

const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
    )

test("every link leads to a file, and to a heading that it has", () => {
    const isSound = ({ target, anchor }) =>
        existsSync(join(packageRoot, target)) && (!anchor || anchorsOf(target).includes(anchor))
    const broken = pages.flatMap(page => linksOf(page).flatMap(link => (isSound(link) ? [] : [{ page, ...link }])))
    expect(broken).toEqual([])
})

test("every page is in a list of contents", () => {
    const listed = ["README.md", "docs/otp/README.md"].flatMap(linksOf).map(link => link.target)
    expect(pages.filter(page => page !== "README.md" && !listed.includes(page))).toEqual([])
})

test("the README's firmware and audit are the tutorial's, which is run", () => {
    const shown = blocksOf("README.md").filter(({ language }) => language === "ts" || language === "text")
    const tutorial = linesOf(read("docs/tutorial.md").replaceAll("export ", ""))
    expect(shown).toHaveLength(2)
    for (const { text } of shown) expect(tutorial).toEqual(expect.arrayContaining(linesOf(text)))
})
