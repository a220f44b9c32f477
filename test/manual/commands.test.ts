// Each command of the manual that can run here, in the checkout, where the project is the greenhouse.
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, expect, test } from "vitest"
import { packageRoot } from "../../tools/compile/compile"
import { startWeensy } from "../support/small-project"
import { blocksOf, commandsIn, isFollowed, needsMore, pages } from "./manual"

const scratch = mkdtempSync(join(tmpdir(), "weensy-manual-"))
afterAll(() => rmSync(scratch, { recursive: true }))

const outOfTheCheckout = (word: string, index: number, words: string[]) =>
    ["init", "--report", "--csv"].includes(words[index - 1]) ? join(scratch, word) : word

const commands = pages
    .filter(page => !isFollowed(page))
    .flatMap(blocksOf)
    .flatMap(({ language, text }) => (language === "sh" ? commandsIn(text) : []))
    .filter(command => command.startsWith("npx weensy") && !needsMore(command))

test.each([...new Set(commands)])("%s", async command => {
    const run = startWeensy(packageRoot, ...command.split(" ").slice(2).map(outOfTheCheckout))
    expect(await run.status, run.output).toBe(0)
})
