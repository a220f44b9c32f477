// The manual's pages, and the code that they show.
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { packageRoot } from "../../tools/compile/compile"

const docs = readdirSync(join(packageRoot, "docs"), { recursive: true, encoding: "utf8" })

export const pages = ["README.md", ...docs.filter(file => file.endsWith(".md")).map(file => join("docs", file))]

/** These make a project of their own, in which test/cli/init.test.ts follows them word for word. */
export const FIRST_PAGES = ["docs/first-steps.md", "docs/first-board.md"]
export const TUTORIAL = "docs/tutorial.md"
export const isFollowed = (page: string) => [...FIRST_PAGES, TUTORIAL].includes(page)

export const read = (page: string) => readFileSync(join(packageRoot, page), "utf8")

/** A block has a `file` if the line before it is only that path and a colon. */
export function blocksOf(page: string) {
    return [...read(page).matchAll(/(?:^`([\w/.-]+)`:\n\n)?^```(\w*)\n(.*?)^```/gms)].map(
        ([, file, language, text]) => ({ file, language, text }),
    )
}

/** A shell block's commands, without their comments. */
export const commandsIn = (text: string) =>
    text
        .trim()
        .split("\n")
        .map(line => line.replace(/\s+#.*/, ""))

/** These need a board, a person, a broker, a browser or a runtime of the reader's. Their own tests use stand-ins. */
export const needsMore = (command: string) =>
    /weensy (flash|monitor|update|check)|--(ui|port|mqtt|emulate|uf2)\b/.test(command)

/** For comparing a table's rows, whose columns are as wide as the rows around them. */
export const linesOf = (text: string) =>
    text
        .trim()
        .split("\n")
        .map(line => line.trim().replace(/ +/g, " "))
